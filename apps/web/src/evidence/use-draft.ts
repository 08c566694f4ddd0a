import { createStore, useStore } from '../api/store';
import { currentUser } from '../api/user';
import { useSession } from '../session/context';
import type { TestFilter } from './about';

/** What was typed in this tab. It also holds what a full storage would not take. */
const typed = createStore<Record<string, string | undefined>>({});

addEventListener('storage', ({ key }) => {
  if (key?.startsWith('draft:')) typed.set({ ...typed.get(), [key]: undefined });
});

/** A field's text, kept for this person, session and test until it is sent or they sign out. */
export function useDraft(field: string, { technology, testId }: TestFilter) {
  const key = ['draft', currentUser()?.id, useSession().id, technology, testId, field].join(':');
  const text = useStore(typed)[key] ?? localStorage.getItem(key) ?? '';
  function setText(next: string) {
    typed.set({ ...typed.get(), [key]: next });
    try {
      if (next) localStorage.setItem(key, next);
      else localStorage.removeItem(key);
    } catch {
      // It then lasts until the page is loaded again.
    }
  }
  return [text, setText] as const;
}
