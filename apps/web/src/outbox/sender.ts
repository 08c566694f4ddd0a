import { ApiError, type RunView } from '#contract';
import { queryClient, refreshSoon } from '../api/cache';
import { api, call } from '../api/client';
import { reachable } from '../api/connection';
import { sameTest, storeRun } from '../session/run-cache';
import { keep, myItems, outbox, type OutboxItem, remove } from './outbox';

const RETRY_MS = 2000;

const LISTS = { addComment: 'listComments', addMsd: 'listMsds', addCall: 'listSessionCalls' };

/** These say "not now". Any other status says "not this entry". */
const isPassing = (status: number) => [401, 403, 408, 429].includes(status) || status > 500;

async function deliver(item: OutboxItem): Promise<void> {
  if (item.route === 'recordResult') return storeRun(await api.recordResult(item.request));
  await call(item.route, item.request as never);
  // It leaves the outbox only when its list shows it.
  await queryClient.invalidateQueries({ queryKey: [LISTS[item.route]] });
}

/** Later entries for the same test built on this one. Their positions might fit by chance, so they stop too. */
async function refuse(item: OutboxItem, { status, problem }: ApiError): Promise<void> {
  const conflict = status === 409 && problem.current !== undefined;
  if (conflict && problem.current) await storeRun(problem.current as RunView);
  const followers = myItems().filter(
    (other) =>
      !other.refusal &&
      other.order > item.order &&
      item.route === 'recordResult' &&
      other.route === 'recordResult' &&
      sameTest(other.request, item.request),
  );
  const refusal = { message: [problem.message, ...problem.problems].join(' '), conflict };
  keep(...[item, ...followers].map((refused) => ({ ...refused, refusal })));
  refreshSoon(['getSession', 'listRuns']);
}

let sending = false;

const nextItem = () => myItems().find(({ refusal }) => !refusal);

/** Sends one entry at a time, in order, and forgets each only once the service has it. */
async function sendAll(): Promise<void> {
  if (sending || !reachable.get()) return;
  sending = true;
  try {
    for (let item = nextItem(); item; item = nextItem()) {
      try {
        await deliver(item);
        remove(item);
      } catch (error) {
        if (!(error instanceof ApiError) || isPassing(error.status)) return;
        await refuse(item, error);
      }
    }
  } finally {
    sending = false;
  }
}

export function startSending(): () => void {
  const send = () => void sendAll();
  const timer = setInterval(send, RETRY_MS);
  const stops = [outbox.subscribe(send), reachable.subscribe(send), () => clearInterval(timer)];
  send();
  return () => stops.forEach((stop) => stop());
}
