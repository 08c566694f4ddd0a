import type { CallRecord } from '#kpi';

/** A spreadsheet counts time in days, which makes 86 s a thousandth and 14 minutes a hundredth. */
const TINY = 0.001;
const SMALL = 0.01;

/** Watches a column of seconds for a spreadsheet's days, which would earn the best grade. */
export class DayCounts {
  /** The first line with less than a millisecond. */
  line?: number;
  private largest = 0;

  constructor(readonly column: 'blockedSeconds' | 'msdSeconds') {}

  add(record: CallRecord, line: number): void {
    const seconds = record[this.column] ?? 0;
    if (seconds > 0 && seconds < TINY) this.line ??= line;
    this.largest = Math.max(this.largest, seconds);
  }

  get fillColumn(): boolean {
    return this.line !== undefined && this.largest < SMALL;
  }
}
