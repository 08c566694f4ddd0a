import type { ObservedRecord, Question } from '#simulation';
import type { HostPort, LineCall, LineTestOrder } from '#sip';
import type { RunEntry } from '#test-run';

/** From the service to a test on the line's thread. */
export type TestCommand =
  | { type: 'start'; order: LineTestOrder }
  /** The next row of the run's log, whoever wrote it. */
  | { type: 'accept'; entry: RunEntry }
  | { type: 'allow'; allowed: string[] }
  | { type: 'stop' };

/** `position` is how many rows of the log the simulator had seen. */
export type TestNews =
  | { type: 'entry'; entry: RunEntry; position: number }
  | { type: 'question'; question: Question; position: number }
  | { type: 'calls'; count: number }
  | { type: 'record'; record: ObservedRecord }
  | { type: 'call'; call: LineCall }
  /** The line would not send a service URN there, so the calls go to the ordinary address. */
  | { type: 'no-urn'; why: string }
  | { type: 'closed'; error?: string };

export type ToThread = (TestCommand & { test: number }) | { type: 'close' };

export type FromThread =
  | (TestNews & { test: number })
  | { type: 'status'; address: HostPort; trouble?: string }
  | { type: 'refused'; message: string }
  | { type: 'notice'; text: string };
