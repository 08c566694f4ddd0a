import { describeRemarks, type Remarks } from '#test-run';
import type { Attribution, FaultOwner } from '../model/common';

const FAULTS: Record<FaultOwner, string> = {
  IVS: 'on the IVS side',
  PSAP: 'on the PSAP side',
  network: 'in the network',
  'test bed': 'in the test bed',
  unclear: 'unclear',
};

export function faultNote({ faultOf, faultClaimed }: Attribution): string | null {
  if (faultOf) return `Agreed: the fault is ${FAULTS[faultOf]}`;
  return faultClaimed ? `In the vendor's word alone, the fault is ${FAULTS[faultClaimed]}` : null;
}

interface Attempt extends Remarks, Attribution {
  failedStep: number | null;
  reason: string | null;
  faults: readonly string[];
}

/** In one line, what a reader should know beside a test's outcome. */
export function noteOn(missing: readonly string[], attempts: number, last: Attempt | null): string | null {
  if (!last) return missing.length > 0 ? `Needs ${missing.join(', ')}` : null;
  const parts = [
    last.failedStep !== null && `Failed at step ${last.failedStep}`,
    faultNote(last),
    last.reason,
    last.findings.length > 0 && `Conformance finding at step ${last.findings.join(', ')}`,
    ...describeRemarks(last),
    last.faults.length > 0 && `Injected fault: ${last.faults.join(', ')}`,
    attempts > 1 && `Attempt ${attempts}`,
  ];
  return parts.filter(Boolean).join('; ') || null;
}
