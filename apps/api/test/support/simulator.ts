import { currentCatalog, findTest } from '#catalog';
import { passRemaining } from '#test-run';
import { storeCalls } from '../../src/testing/calls/store-calls';
import { RunLog } from '../../src/testing/runs/run-log';
import { SessionChanges } from '../../src/testing/sessions/session-changes';
import { SIMULATOR } from '../../src/simulation/orders/call-evidence';
import { key } from './service';

/** Stores a passed attempt as a simulator on a line would, without the minutes of calls. `evidence` is by step. */
export function storeSimulated(
  { app },
  sessionId,
  testId,
  evidence,
  { calls = [], source = 'simulator' } = {},
) {
  const test = findTest(currentCatalog, testId);
  const entries = passRemaining(test, { currentStep: 1 }).map((entry) => ({
    ...entry,
    evidence: { expected: 'what the step says', seen: 'just that', ...evidence[entry.step] },
  }));
  const log = app.get(RunLog);
  return app.get(SessionChanges).apply(SIMULATOR, sessionId, async (tx) => {
    const run = await log.open(
      tx,
      { sessionId, technology: 'GSM', testId },
      { profile: 'builtin', channel: 'SIP line' },
    );
    await storeCalls(
      tx,
      run,
      calls.map((call, index) => ({ ...call, number: index + 1 })),
    );
    return log.append(tx, test, run, { author: SIMULATOR, source, key: key(), entries });
  });
}
