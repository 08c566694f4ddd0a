import type { Role } from '#catalog';
import { companyIdsOf } from '#totals';
import type { Attribution, FaultOwner } from '../model/common';
import type { Failure } from '../model/overviews';
import type { LogRow } from '../model/session';
import type { RunInput, SessionInput } from './input';

/** For a run that ended in NO. A company that had no other to agree with cannot clear its own device. */
export function attributionOf({ devices }: SessionInput, { faultOf }: RunInput): Attribution {
  if (!faultOf) return {};
  return companyIdsOf(devices).length > 1 ? { faultOf } : { faultClaimed: faultOf };
}

/** Whether the sides agreed that a NO was not the fault of the device with this role. */
export const liesElsewhere = (faultOf: FaultOwner | null | undefined, role: Role): boolean =>
  !!faultOf && faultOf !== 'unclear' && faultOf !== role;

/** What was recorded with the step that gave a NO. */
export function failureOf(
  step: number,
  steps: readonly { number: number; text: string }[],
  log: readonly LogRow[],
): Failure {
  const row = log.find((of) => of.step === step && of.result === 'fail' && !of.withdrawn);
  return {
    step,
    text: steps.find(({ number }) => number === step)?.text ?? '',
    expected: row?.evidence?.expected ?? null,
    seen: row?.evidence?.seen ?? null,
    comment: row?.comment ?? null,
  };
}

/** Each failed step that was taken back, with the undo that did it. */
export function undoneFailures(log: readonly LogRow[]): { failed: LogRow; undo: LogRow }[] {
  const awaitingUndo: LogRow[] = [];
  return log.flatMap((row) => {
    if (row.withdrawn) awaitingUndo.push(row);
    const failed = row.type === 'undo' ? awaitingUndo.pop() : undefined;
    return failed?.result === 'fail' ? { failed, undo: row } : [];
  });
}
