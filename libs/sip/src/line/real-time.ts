import { constants, getPriority, setPriority } from 'node:os';
import { catalogFor, currentCatalog, fullIfs } from '#catalog';
import { prepareAmr } from '#channel';
import { simulateTest } from '#simulation';

/**
 * Readies the calling thread for calls that cannot wait. One simulated eCall of each kind gets the code compiled, which would
 * otherwise hold up the first real ones; and the thread goes ahead of other work, if the system lets it.
 */
export function prepareForRealTime(): void {
  prepareAmr();
  for (const catalog of [currentCatalog, catalogFor('ng-ecall')]) {
    const [ivs, psap] = [fullIfs(catalog, 'IVS'), fullIfs(catalog, 'PSAP')];
    const spoken = catalog.tests.find(({ steps }) =>
      steps.some(({ expects }) => expects?.some(({ see }) => see === 'speech')),
    );
    if (spoken) simulateTest({ catalog, testId: spoken.id, channel: 'g711', ivs, psap });
  }
  try {
    setPriority(Math.min(getPriority(), constants.priority.PRIORITY_ABOVE_NORMAL));
  } catch {
    // On Linux that takes CAP_SYS_NICE.
  }
}
