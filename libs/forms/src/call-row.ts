import { type CallKind, type CallRecord, callRecordProblem, type MsdOutcome } from '#kpi';
import { parseDecimal, quote } from '#tabular';
import { BadCell, type CellOf, type Column } from './call-log-layout';
import type { CallTimes } from './call-times';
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

/** `6.5`, `6,5 s`, `6500 ms` or a stopwatch's `00:00:06.5`. */
function seconds(cell: CellOf, column: Column): number | null {
  const text = cell(column);
  const plain = parseDecimal(text);
  if (plain !== null || isBlank(text) || text === 'None') return plain;

  const watch = /^(?:0?0:(\d\d):|(\d\d?):(?=\d\d[.,]))(\d\d(?:[.,]\d+)?)$/.exec(text);
  if (watch) return Number(watch[1] ?? watch[2]) * 60 + Number(watch[3].replace(',', '.'));
  const [, digits = '', unit = ''] = /^'?([\d.,]+)\s?(ms|s|secs?|seconds?)?$/i.exec(text) ?? [];
  // Before "ms" a mark is more likely to group thousands.
  if (unit.toLowerCase() === 'ms' && /^\d+$/.test(digits)) return Number(digits) / 1000;
  const value = unit.toLowerCase() === 'ms' ? null : parseDecimal(digits);
  if (value === null) throw new BadCell(column, `${quote(text)} is not a number of seconds`);
  return value;
}

/** @throws BadCell */
export function recordOf(cell: CellOf, times: CallTimes): CallRecord {
  const kind = word(cell, 'kind', kindOf, 'ecall, callback or resend');
  const established = word(cell, 'established', yesOrNo, 'yes or no');
  const voice = !established && isBlank(cell('voice')) ? false : word(cell, 'voice', yesOrNo, 'yes or no');
  const msd = isBlank(cell('msd')) ? null : word(cell, 'msd', msdOf, 'ok, faulty or none');
  const stated = seconds(cell, 'blockedSeconds');
  const record = {
    kind,
    established,
    voice,
    msd,
    blockedSeconds: stated ?? times.blockedSeconds(cell),
    msdSeconds: seconds(cell, 'msdSeconds'),
  };
  const problem = callRecordProblem(record);
  if (!problem) return record;
  throw new BadCell(
    problem.field === 'blockedSeconds' && stated === null ? 'voiceAt' : problem.field,
    problem.message,
  );
}
