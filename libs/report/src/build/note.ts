import { describeRemarks, type Remarks } from '#test-run';

interface Attempt extends Remarks {
  failedStep: number | null;
  reason: string | null;
  faults: readonly string[];
}

/** In one line, what a reader should know beside a test's outcome. */
export function noteOn(missing: readonly string[], attempts: number, last: Attempt | null): string | null {
  if (!last) return missing.length > 0 ? `Needs ${missing.join(', ')}` : null;
  const parts = [
    last.failedStep !== null && `Failed at step ${last.failedStep}`,
    last.reason,
    last.findings.length > 0 && `Conformance finding at step ${last.findings.join(', ')}`,
    ...describeRemarks(last),
    last.faults.length > 0 && `Injected fault: ${last.faults.join(', ')}`,
    attempts > 1 && `Attempt ${attempts}`,
  ];
  return parts.filter(Boolean).join('; ') || null;
}
