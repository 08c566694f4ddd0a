import { constants, getPriority, setPriority } from 'node:os';
import { currentCatalog, fullIfs } from '#catalog';
import { simulateTest } from '#simulation';

/**
 * Readies the calling thread for calls that cannot wait. One simulated eCall gets the modem compiled, which would
 * otherwise hold up the first real ones; and the thread goes ahead of other work, if the system lets it.
 */
export function prepareForRealTime(): void {
  const [ivs, psap] = [fullIfs(currentCatalog, 'IVS'), fullIfs(currentCatalog, 'PSAP')];
  const spoken = currentCatalog.tests.find(({ steps }) =>
    steps.some(({ expects }) => expects?.some(({ see }) => see === 'speech')),
  );
  if (spoken) simulateTest({ testId: spoken.id, channel: 'g711', ivs, psap });
  try {
    setPriority(Math.min(getPriority(), constants.priority.PRIORITY_ABOVE_NORMAL));
  } catch {
    // On Linux that takes CAP_SYS_NICE.
  }
}
