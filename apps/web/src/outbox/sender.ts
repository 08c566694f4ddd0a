import { ApiError, type RunView } from '#contract';
import { messageOf } from '#errors';
import { queryClient } from '../api/cache';
import { reachable } from '../api/connection';
import { meQuery } from '../api/queries';
import { refreshSoon } from '../api/refresh';
import { createStore } from '../api/store';
import { currentUser } from '../api/user';
import { callWithConsent, consentAskedBy } from '../session/consent';
import { sameTest, storeRun } from '../session/run-cache';
import { keep, myItems, outbox, type OutboxItem, remove } from './outbox';

const RETRY_MS = 2000;

const LISTS = { addComment: 'listComments', addMsd: 'listMsds', addCall: 'listSessionCalls' };

/** Why the first entry in line did not get through. It is tried again. */
export const holdUp = createStore<string | null>(null);

async function deliver(item: OutboxItem): Promise<void> {
  const { mayWithdraw = 'none' } = item;
  if (item.route === 'recordResult')
    return storeRun(await callWithConsent(item.route, item.request, mayWithdraw));
  await callWithConsent(item.route, item.request as never, mayWithdraw);
  // It leaves the outbox only when its list shows it.
  await queryClient.invalidateQueries({ queryKey: [LISTS[item.route]] });
}

/** Whether the service said "not this entry", and not "not now". */
async function isRefusal({ status }: ApiError, sentWith: string | null | undefined): Promise<boolean> {
  if (status !== 403) return status <= 500 && ![401, 408, 429].includes(status);
  // A 403 is also the answer when another tab has signed in anew.
  const me = await queryClient.fetchQuery({ ...meQuery, staleTime: 0 }).catch(() => null);
  return me?.csrfToken === sentWith;
}

/** Later entries for the same test built on this one. Their positions might fit by chance, so they stop too. */
async function refuse(item: OutboxItem, error: ApiError): Promise<void> {
  const { status, problem } = error;
  const needs = consentAskedBy(error);
  const conflict = status === 409 && !needs && problem.current !== undefined;
  if (conflict && problem.current) await storeRun(problem.current as RunView);
  const stopped = outbox
    .get()
    .filter(
      (other) =>
        other.request.body.key === item.request.body.key ||
        (!other.refusal &&
          other.userId === item.userId &&
          other.order > item.order &&
          item.route === 'recordResult' &&
          other.route === 'recordResult' &&
          sameTest(other.request, item.request)),
    );
  const refusal = { message: [problem.message, ...problem.problems].join(' '), conflict, needs };
  keep(...stopped.map((refused) => ({ ...refused, refusal })));
  refreshSoon(['getEvent', 'getSession', 'listRuns']);
}

async function send(item: OutboxItem): Promise<void> {
  const csrfToken = currentUser()?.csrfToken;
  try {
    await deliver(item);
    remove(item);
  } catch (error) {
    if (!(error instanceof ApiError && (await isRefusal(error, csrfToken)))) throw error;
    await refuse(item, error);
  }
}

let sending = false;

const nextItem = () => myItems().find(({ refusal }) => !refusal);

/** Sends one entry at a time, in order, and forgets each only once the service has it. */
async function sendAll(): Promise<void> {
  if (sending || !reachable.get()) return;
  sending = true;
  try {
    for (let item = nextItem(); item; item = nextItem()) await send(item);
    holdUp.set(null);
  } catch (error) {
    if (reachable.get()) holdUp.set(messageOf(error));
  } finally {
    sending = false;
  }
}

/** For as long as the tab is open, on whatever page. */
export function startSending(): void {
  const start = () => void sendAll();
  setInterval(start, RETRY_MS);
  outbox.subscribe(start);
  reachable.subscribe(start);
  start();
}
