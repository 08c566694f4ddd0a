import { notifications } from '@mantine/notifications';
import type { Me } from '#contract';
import { shownProblem } from '../ui/problem-store';
import { queryClient } from './cache';
import { discardDrafts } from './drafts';

export const ME = ['getMe'];

const SIGNED_IN = 'user';

export const currentUser = () => queryClient.getQueryData<Me | null>(ME);

/** Who any tab of this browser last saw signed in. They share one cookie. */
export const browserUserId = () => localStorage.getItem(SIGNED_IN);

/** Bench computers are shared: nothing read for one person stays for the next. */
export function setUser(me: Me | null): void {
  if (!me || me.id !== currentUser()?.id) sessionStorage.clear();
  if (me?.id !== currentUser()?.id) {
    queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== ME[0] });
    notifications.clean();
    shownProblem.set(null);
    if (me) discardDrafts({ exceptOf: me.id });
  }
  if (me) localStorage.setItem(SIGNED_IN, me.id);
  else localStorage.removeItem(SIGNED_IN);
  queryClient.setQueryData(ME, me);
}

/** Starts afresh when another tab has signed out, or signed in as someone else. */
export function followOtherTabs(): void {
  const check = () => {
    const me = currentUser();
    if (me && me.id !== browserUserId()) location.reload();
  };
  addEventListener('storage', ({ key }) => key === SIGNED_IN && check());
  addEventListener('pageshow', ({ persisted }) => persisted && check());
}
