import { createClient, type RequestOf, type ResponseOf, type RouteName } from '#contract';
import { queryClient } from './cache';
import { currentUser, ME } from './user';
import { watchedFetch } from './connection';

export const api = createClient({
  csrfToken: () => currentUser()?.csrfToken,
  async fetch(url, init) {
    const response = await watchedFetch(url, init);
    // The sign-in may have ended, or another tab may have started a new one.
    if ([401, 403].includes(response.status) && currentUser())
      void queryClient.invalidateQueries({ queryKey: ME }, { cancelRefetch: false });
    return response;
  },
});

export function call<Name extends RouteName>(name: Name, request: RequestOf<Name>) {
  return (api[name] as (request: RequestOf<Name>) => Promise<ResponseOf<Name>>)(request);
}

/** An idempotency key. `crypto.randomUUID` is missing over plain HTTP, as in many an event hall. */
export function newKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
