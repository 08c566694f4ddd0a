import type { Network } from '#endpoints';
import { type Decision, judge } from '#judge';
import type { TestBed } from './test-bed';
import { decided, type Task, until } from '../waiting';

/** How long the operator keeps a call that nobody asked for. */
const STRAY_CALL_SECONDS = 8;

/**
 * The set-up `afterT9` between two simulators: an eCall, left up until T2 ends it, and then T9.
 * Returns whether the eCall was established.
 */
export function* letT9RunOut(network: Network, { vehicles, psap }: TestBed): Task<Decision> {
  const { trace, clock } = network;
  const focus = { firstCall: trace.calls.length, lines: 1, since: clock.now };
  vehicles[0].trigger();
  const established = yield* decided(() => judge(trace, focus, [{ see: 'established' }]));
  if (established.outcome !== 'pass') return established;

  yield* decided(() => judge(trace, focus, [{ see: 'voice-path' }]));
  network.pauseAudio();
  const ecall = trace.calls[trace.calls.length - 1];
  yield* until(() => ecall.endedAt !== null);

  const end = clock.now + trace.timers.T9 + 1;
  while (clock.now < end) {
    const latest = trace.calls[trace.calls.length - 1];
    if (latest.endedAt === null && clock.now > latest.startedAt + STRAY_CALL_SECONDS) psap?.hangUp();
    yield;
  }
  return established;
}
