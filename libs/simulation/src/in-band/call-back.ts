import type { CallTrace, Network, Psap } from '#endpoints';
import type { Focus } from '#judge';
import { sleep, type Task, until } from '../waiting';

/** No operator dials sooner after a call. */
const PAUSE_SECONDS = 3;
/** A real vehicle's radio may take this long to be free again. */
const RADIO_BUSY_SECONDS = 15;

const foundRadioBusy = ({ events }: CallTrace): boolean =>
  events.some((event) => event.type === 'CLEAR' && ['busy', 'unreachable'].includes(event.cause));

/** Calls the vehicle back. An attempt that comes too soon for a real one is made again, and left out of `focus`. */
export function* callBack(network: Network, psap: Psap, number: string, focus: Focus): Task {
  const { trace, clock } = network;
  const last = trace.calls.at(focus.firstCall - 1);
  if (trace.simulated.includes('IVS') || !last) return psap.callBack(number);
  const freeBy = last.startedAt + (last.endedAt ?? 0) + RADIO_BUSY_SECONDS;
  for (;;) {
    yield* sleep(network, PAUSE_SECONDS);
    focus.firstCall = trace.calls.length;
    focus.since = clock.now;
    psap.callBack(number);
    const call = trace.calls[focus.firstCall];
    yield* until(() => call.answeredAt !== null || call.endedAt !== null);
    if (!foundRadioBusy(call) || focus.since >= freeBy) return;
  }
}
