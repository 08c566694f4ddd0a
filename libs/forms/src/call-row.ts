import { type CallKind, type CallRecord, callRecordProblem, type MsdOutcome } from '#kpi';
import { quote } from '#tabular';
import { BadCell, type CellOf, type Column } from './call-log-layout';
import type { CallTimes } from './call-times';
import { secondsIn } from './durations';
import { isBlank, vocabulary, yesOrNo } from './words';

const kindOf = vocabulary<CallKind>([
  ['ecall', 'ecall'],
  ['callback', 'callback'],
  ['resend', 'resend retransmission'],
]);

const msdOf = vocabulary<MsdOutcome>([
  ['ok', 'ok correct'],
  ['faulty', 'faulty corrupt'],
  ['none', 'none missing'],
]);

function word<T>(cell: CellOf, column: Column, read: (text: string) => T | undefined, choices: string): T {
  const text = cell(column);
  const value = read(text);
  if (value !== undefined) return value;
  throw new BadCell(column, text ? `${quote(text)} is not ${choices}` : `it is empty; write ${choices}`);
}

/** A spreadsheet saves `voice_at - connected_at` as 00:00:07, and the lost fractions can change a grade. */
function unrounded(stated: number, cell: CellOf, times: CallTimes): number {
  if (!/:\d\d$/.test(cell('blockedSeconds'))) return stated;
  try {
    const span = times.blockedSeconds(cell) ?? stated;
    return Math.abs(span - stated) < 1 ? span : stated;
  } catch (error) {
    if (error instanceof BadCell) return stated;
    throw error;
  }
}

/** @throws BadCell */
export function recordOf(cell: CellOf, times: CallTimes): CallRecord {
  const kind = word(cell, 'kind', kindOf, 'ecall, callback or resend');
  const established = word(cell, 'established', yesOrNo, 'yes or no');
  const voice = !established && isBlank(cell('voice')) ? false : word(cell, 'voice', yesOrNo, 'yes or no');
  const msd = isBlank(cell('msd')) ? null : word(cell, 'msd', msdOf, 'ok, faulty or none');
  const stated = secondsIn(cell, 'blockedSeconds');
  const record = {
    kind,
    established,
    voice,
    msd,
    blockedSeconds: stated === null ? times.blockedSeconds(cell) : unrounded(stated, cell, times),
    msdSeconds: secondsIn(cell, 'msdSeconds'),
  };
  const problem = callRecordProblem(record);
  if (!problem) return record;
  throw new BadCell(
    problem.field === 'blockedSeconds' && stated === null ? 'voiceAt' : problem.field,
    problem.message,
  );
}
