import { useSearchParams } from 'react-router';

const isPageNumber = (name: string) => name.endsWith('page');

/** State that lives in the address, so that a link leads to the same view. A new filter starts at page 1. */
export function useParam(name: string, fallback = ''): [string, (value: string) => void] {
  const [params, setParams] = useSearchParams();
  const set = (value: string) => {
    const kept = [...new URLSearchParams(location.search)].filter(
      ([other]) => isPageNumber(name) || !isPageNumber(other),
    );
    const next = new URLSearchParams(kept);
    if (value === fallback) next.delete(name);
    else next.set(name, value);
    setParams(next, { replace: true });
  };
  return [params.get(name) ?? fallback, set];
}
