import { InputError } from '#errors';
import { type CallRecord, KpiAccumulator, type KpiOptions, type KpiResult } from '#kpi';
import { type DateOrder, openTables, quote, type Row, type Table, type TableSource } from '#tabular';
import { BadCell, CALL_LOG_LIMITS, type CellOf, type Column, HEADINGS } from './call-log-layout';
import { recordOf } from './call-row';
import { CallTimes, OpenOrder, orderShownIn } from './call-times';
import { DayCounts } from './day-counts';
import { Fingerprints } from './fingerprints';

const MAX_PROBLEMS = 20;
const PREVIEW_CALLS = 20;

export interface CallLogOptions {
  /** Settles dates such as 01/02/2026, where no other date in the log does. */
  dateOrder?: DateOrder;
  /** Settles which sheet to read, where a workbook has several logs. */
  sheet?: string;
  /** For CSV in a legacy code page. */
  encoding?: string;
}

export interface LoggedCall {
  line: number;
  record: CallRecord;
  /** ISO 8601, as much of it as the log gives: with `Z` if it names a zone, maybe only a day or a time of day. */
  time: string | null;
  /** The other columns' cells that are not empty, by heading. */
  notes: Record<string, string>;
  /** 32 hex digits: unique within a log, and the same when the log is saved another way or has grown. */
  fingerprint: string;
}

export interface CallLogPreview {
  count: number;
  first: LoggedCall[];
  kpis: KpiResult[];
  notices: string[];
}

/** The log can be read in more than one way. Ask for `option`, and read it again. */
export class AmbiguousCallLog extends InputError {
  constructor(
    message: string,
    readonly option: 'dateOrder' | 'sheet',
    readonly choices: readonly string[],
  ) {
    super(message);
  }
}

/** Both ways of reading throw InputError on bad rows, perhaps after good batches: store nothing until the end. */
export class CallLog {
  private doubts: string[] = [];

  private constructor(
    private readonly table: Table<Column>,
    private readonly dateOrder?: DateOrder,
  ) {}

  /** Finds the header. The rows are read later, as often as needed. */
  static async open(
    source: TableSource,
    { dateOrder, sheet, encoding }: CallLogOptions = {},
  ): Promise<CallLog> {
    const required = ['kind', 'established', 'voice', 'msd'] as const;
    const tables = await openTables(source, {
      columns: HEADINGS,
      required,
      limits: CALL_LOG_LIMITS,
      encoding,
    });
    const chosen = tables.filter(
      (table) => !sheet || !table.sheet || table.sheet.toLowerCase() === sheet.toLowerCase(),
    );
    if (chosen.length === 1) return new CallLog(chosen[0], dateOrder);
    const names = tables.map((table) => table.sheet ?? '');
    const message = `The workbook has a call log on ${names.map(quote).join(' and ')}. Name the sheet to read.`;
    throw new AmbiguousCallLog(message, 'sheet', names);
  }

  /** What was assumed, and what the log cannot show. Once the rows are read, also what is odd in them. */
  get notices(): string[] {
    const { index } = this.table;
    const notices = [...this.table.notices, ...this.doubts];
    const timed = 'blockedSeconds' in index || ('connectedAt' in index && 'voiceAt' in index);
    return timed ? notices : [...notices, 'KPI 5 needs the column blocked_s, or connected_at and voice_at.'];
  }

  /** Only what the KPIs need: faster than `calls`, and not troubled by dates that no KPI depends on. */
  records(): AsyncGenerator<CallRecord[]> {
    return this.read((record) => record);
  }

  calls(): AsyncGenerator<LoggedCall[]> {
    const fingerprints = new Fingerprints();
    return this.read((record, cell, times, row) => {
      const time = times.startOf(cell);
      const notes = this.notesOf(row, time);
      // A merged note counts on its first row alone, as in the CSV that a spreadsheet saves.
      const ownNotes = row.merged ? this.notesOf(withoutMerged(row), time) : notes;
      return { line: row.line, record, time, notes, fingerprint: fingerprints.next(record, time, ownNotes) };
    });
  }

  /** Reads the whole log, so a log that has a preview has no bad row. */
  async preview(options?: KpiOptions): Promise<CallLogPreview> {
    const accumulator = new KpiAccumulator();
    const first: LoggedCall[] = [];
    let count = 0;
    let untimed = 0;
    for await (const batch of this.calls()) {
      for (const call of batch) {
        accumulator.add(call.record);
        if (count++ < PREVIEW_CALLS) first.push(call);
        if (!call.time?.includes(':')) untimed++;
      }
    }
    const notice = `${untimed} of ${count} calls have no time of day. They pass for calls already imported if a log began with the same rows.`;
    return {
      count,
      first,
      kpis: accumulator.results(options),
      notices: [...this.notices, ...(untimed ? [notice] : [])],
    };
  }

  private async *read<T>(
    convert: (record: CallRecord, cell: CellOf, times: CallTimes, row: Row) => T,
  ): AsyncGenerator<T[]> {
    const times = new CallTimes(this.dateOrder);
    const dayCounts = [new DayCounts('blockedSeconds'), new DayCounts('msdSeconds')];
    const problems: string[] = [];
    for await (const rows of this.table.rows()) {
      const batch: T[] = [];
      for (let i = 0; i < rows.length && problems.length < MAX_PROBLEMS; i++) {
        const row = rows[i];
        const cell = this.cellsOf(row);
        if (isNoCall(row, cell)) continue;
        try {
          this.checkWidth(row);
          this.checkMerged(row);
          const record = recordOf(cell, times);
          batch.push(convert(record, cell, times, row));
          for (const watched of dayCounts) if (cell(watched.column)) watched.add(record, row.line);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          const problem = this.locate(error, row.line);
          if (error instanceof OpenOrder) {
            times.order = await this.findOrder(problem);
            i--;
          } else problems.push(problem);
        }
      }
      if (problems.length === MAX_PROBLEMS) break;
      if (problems.length === 0 && batch.length > 0) yield batch;
    }
    if (problems.length === 0) return this.judge(dayCounts);
    const count = problems.length === MAX_PROBLEMS ? `at least ${MAX_PROBLEMS}` : problems.length;
    throw new InputError(`The call log has ${count} bad ${count === 1 ? 'row' : 'rows'}.`, problems);
  }

  private judge(dayCounts: readonly DayCounts[]): void {
    this.doubts = dayCounts.flatMap(({ line, column, fillColumn }) => {
      if (line === undefined) return [];
      const remedy = 'multiply by 86400, or format the column as a time';
      const doubt = this.locate(
        new BadCell(column, `it looks like a spreadsheet's days, not seconds; ${remedy}`),
        line,
      );
      if (fillColumn) throw new InputError('All times in a column of the call log are too short.', [doubt]);
      return doubt;
    });
  }

  private cellsOf({ cells }: Row): CellOf {
    return (column) => {
      const at = this.table.index[column];
      return at === undefined ? '' : (cells[at] ?? '');
    };
  }

  private locate(error: InputError, line: number): string {
    if (!(error instanceof BadCell)) return `Line ${line}: ${error.message}.`;
    const heading =
      this.table.header.cells[this.table.index[error.column] ?? -1] ?? HEADINGS[error.column][0];
    return `Line ${line}, column ${heading.replace(/\s+/g, ' ')}: ${error.message}.`;
  }

  /** A separator inside a cell shifts the cells after it: 7,2 would be read as 7. */
  private checkWidth({ cells }: Row): void {
    const { header, separator, index } = this.table;
    if (!separator || cells.length <= header.cells.length) return;
    const splitNumber = [index.blockedSeconds, index.msdSeconds, index.connectedAt, index.voiceAt].some(
      (at) => at !== undefined && /\d$/.test(cells[at]) && /^\d+$/.test(cells[at + 1] ?? ''),
    );
    if (!cells.slice(header.cells.length).some(Boolean) && !(separator === ',' && splitNumber)) return;
    const counts = `it has ${cells.length} cells and the header ${header.cells.length}`;
    throw new InputError(`${counts}; a cell that holds ${quote(separator)} needs quotation marks`);
  }

  /** One call with two lines of notes must not count twice, nor two like calls once. */
  private checkMerged(row: Row): void {
    if (!row.merged) return;
    const { cells } = withoutMerged(row);
    if (Object.values(this.table.index).some((at) => cells[at])) return;
    throw new InputError(
      'all but its notes is merged with the row above, so it may be the same call or another; unmerge the cells',
    );
  }

  private notesOf({ cells }: Row, time: string | null): Record<string, string> {
    const { header, index } = this.table;
    // A time that could not be read stays as a note.
    const timeUnread = time === null || (!time.includes(':') && 'date' in index);
    const unread = [timeUnread && index.time, time === null && index.date];
    const read = Object.values(index).filter((at) => !unread.includes(at));
    const notes = new Map<string, string>();
    cells.forEach((text, at) => {
      if (!text || read.includes(at)) return;
      const heading = header.cells[at] ?? '';
      notes.set(heading && !notes.has(heading) ? heading : `${heading} (column ${at + 1})`.trim(), text);
    });
    return Object.fromEntries(notes);
  }

  private async findOrder(problem: string): Promise<DateOrder> {
    for await (const rows of this.table.rows()) {
      for (const row of rows) {
        const order = orderShownIn(this.cellsOf(row));
        if (order) return order;
      }
    }
    throw new AmbiguousCallLog(`${problem} Give the date order: dmy or mdy.`, 'dateOrder', ['dmy', 'mdy']);
  }
}

const withoutMerged = ({ line, cells, merged }: Row): Row => ({
  line,
  cells: cells.map((text, at) => (merged?.includes(at) ? '' : text)),
});

/** A comment on a line of its own, or a spreadsheet's row of totals. */
function isNoCall(row: Row, cell: CellOf): boolean {
  if (cell('established') || cell('voice')) return false;
  const [first, ...others] = (row.merged ? withoutMerged(row) : row).cells.filter(Boolean);
  return (first.startsWith('#') && others.length === 0) || /^(totals?|sum|average|mean):?$/i.test(first);
}
