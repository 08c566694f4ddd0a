import { InputError } from '#errors';
import type { TableLimits } from '#tabular';

export const CALL_LOG_LIMITS: TableLimits = {
  maxBytes: 256 * 2 ** 20,
  maxUnpackedBytes: 768 * 2 ** 20,
  maxLines: 2_000_000,
};

export const HEADINGS = {
  kind: ['kind', 'call kind', 'call type'],
  established: ['established', 'call established'],
  voice: ['voice', 'two-way voice'],
  msd: ['msd', 'msd result'],
  blockedSeconds: ['blocked_s', 'blocked seconds', 'blocked sec', 'blocked time (s)', 'blocked'],
  msdSeconds: ['msd_s', 'msd seconds', 'msd time (s)'],
  connectedAt: ['connected_at'],
  voiceAt: ['voice_at'],
  time: ['time', 'timestamp', 'date time', 'started_at'],
  date: ['date'],
};

export type Column = keyof typeof HEADINGS;

/** A row's text in a column; empty where the log has no such column. */
export type CellOf = (column: Column) => string;

export class BadCell extends InputError {
  constructor(
    readonly column: Column,
    message: string,
  ) {
    super(message);
  }
}
