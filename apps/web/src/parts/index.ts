// The first script holds the sign-in page and a vendor's home. Every other page is in one of these parts.
import { queryClient } from '../api/cache';
import { lazyPart } from '../shell/lazy-part';

export const generalPart = lazyPart(() => import('./general'));
export const sessionPart = lazyPart(() => import('./session'));
export const eventPart = lazyPart(() => import('./event'));
export const toastPart = lazyPart(
  () => import('./toasts'),
  () => null,
);

const PAUSE_MS = 600;

const isPageWaiting = () =>
  queryClient.isFetching({ predicate: ({ state }) => state.data === undefined }) > 0 ||
  document.querySelector('[aria-label=Loading]') !== null;

/** Once the page on the screen is whole, fetches the others, so that they open when the network has dropped. */
export async function prepareForOffline(): Promise<void> {
  // Twice running, since a page is also quiet between two of its reads.
  for (let quiet = 0; quiet < 2; quiet = isPageWaiting() ? 0 : quiet + 1)
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  for (const part of [sessionPart, toastPart, eventPart, generalPart]) await part.load();
  // Browsers offer service workers only over HTTPS and on localhost.
  if (import.meta.env.PROD)
    await navigator.serviceWorker?.register('/service-worker.js').catch(() => undefined);
}
