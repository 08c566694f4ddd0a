import { urlOf } from '#contract';
import { Unreachable } from './failures';
import { refreshAll } from './refresh';
import { createStore } from './store';

const PROBE_MS = 2000;
const REQUEST_MS = 60_000;

/** Whether the service answered the last request. */
export const reachable = createStore(true);

/** Why not, where the service itself says so: its database has stopped, say. */
export const outage = createStore<string | null>(null);

/** The service's clock less ours, in milliseconds. */
export const clockSkew = createStore(0);

let nextProbe: number | undefined;

/** Asks whether the service is there, and keeps asking until it is. */
export async function probe(): Promise<void> {
  try {
    const response = await fetch(urlOf('getStatus', {}), { signal: AbortSignal.timeout(5000) });
    const { now, message } = (await response.json()) as { now: string; message?: string };
    outage.set((!response.ok && message) || null);
    if (!response.ok) return lost();
    clockSkew.set(Date.parse(now) - Date.now());
    if (reachable.get()) return;
    reachable.set(true);
    void refreshAll();
  } catch {
    outage.set(null);
    lost();
  }
}

function lost(): void {
  reachable.set(false);
  clearTimeout(nextProbe);
  nextProbe = window.setTimeout(() => void probe(), PROBE_MS);
}

/** `fetch`, which notes when the service is out of reach. An upload may take as long as it needs. */
export const watchedFetch: typeof fetch = async (url, init) => {
  // A dead network often says nothing at all.
  const doubt = setTimeout(() => void probe(), PROBE_MS);
  try {
    return await fetch(url, {
      ...init,
      signal: init?.body instanceof Blob ? null : AbortSignal.timeout(REQUEST_MS),
    });
  } catch {
    lost();
    throw new Unreachable();
  } finally {
    clearTimeout(doubt);
  }
};

addEventListener('online', () => void probe());
addEventListener('offline', () => void probe());

/** The time by the service's clock. */
export const serviceTime = () => new Date(Date.now() + clockSkew.get());
