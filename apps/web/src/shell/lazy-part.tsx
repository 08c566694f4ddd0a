import { Button } from '@mantine/core';
import { type ComponentType, use, useEffect } from 'react';
import { probe, reachable } from '../api/connection';
import { useStore } from '../api/store';
import { NeedsNetwork } from '../ui/boundary';
import { Empty } from '../ui/empty';

const firstPath = location.pathname;

/** The network dropped first, or the service has been upgraded. Browsers retry a script only in a new document. */
function Missing() {
  const online = useStore(reachable);
  useEffect(() => {
    // Not where this document began, or a script that is lost for good would reload it without end.
    void probe().then(() => reachable.get() && location.pathname !== firstPath && location.reload());
  }, [online]);
  useEffect(() => reachable.subscribe(() => reachable.get() && location.reload()), []);
  if (!online) return <NeedsNetwork />;
  return (
    <Empty
      title="This page did not load"
      action={<Button onClick={() => location.reload()}>Try again</Button>}
    />
  );
}

/** Pages whose script is fetched when the first of them is shown, or on `load`. */
export function lazyPart<Name extends string>(
  fetchPages: () => Promise<Record<Name, ComponentType>>,
  Fallback: ComponentType = Missing,
) {
  let pages: Record<Name, ComponentType> | undefined;
  let loading: Promise<unknown> | undefined;
  const load = () =>
    (loading ??= fetchPages().then(
      (fetched) => (pages = fetched),
      (error: unknown) => console.error(error),
    ));

  function Page({ name }: { name: Name }) {
    if (!pages) use(load());
    const Shown: ComponentType = pages?.[name] ?? Fallback;
    return <Shown />;
  }

  return { load, page: (name: Name) => <Page name={name} /> };
}
