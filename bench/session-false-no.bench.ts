// Healthy simulators must never fail a step on a clean channel.
// Arguments: [--seeds 100] [--first-seed 1] [--channels g711,amr-12.2,…] [--only TD_BAS_01,…] [--threads N]
import { parseArgs } from 'node:util';
import { currentCatalog as catalog, fullIfs } from '#catalog';
import { CHANNEL_NAMES, simulateTests } from '#simulation';

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '100' },
    'first-seed': { type: 'string', default: '1' },
    channels: { type: 'string', default: CHANNEL_NAMES.join() },
    only: { type: 'string', default: catalog.tests.map(({ id }) => id).join() },
    threads: { type: 'string' },
  },
});

async function main() {
  const seeds = Array.from({ length: Number(values.seeds) }, (_, i) => Number(values['first-seed']) + i);
  const settings = { ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP'), calls: 1, parallel: 2 };
  for (const channel of values.channels.split(',')) {
    const requests = seeds.flatMap((seed) =>
      values.only.split(',').map((testId) => ({ ...settings, testId, channel, seed })),
    );
    const results = await simulateTests(requests, {
      threads: values.threads ? Number(values.threads) : undefined,
    });
    const failed = results.flatMap(({ testId, entries }, i) =>
      entries.flatMap((entry) =>
        entry.type === 'step' && entry.result === 'fail'
          ? [`  seed ${requests[i].seed}, ${testId} step ${entry.step}: ${entry.evidence?.seen}`]
          : [],
      ),
    );
    const wrong = results.filter(({ verdict }) => verdict !== 'OK').length;
    console.log(
      [
        `${channel}: ${seeds.length} seeds, ${results.length} runs, ${wrong} false NO, ${failed.length} failed steps`,
        ...failed,
      ].join('\n'),
    );
    if (wrong + failed.length > 0) process.exitCode = 1;
  }
  console.log(`${(process.cpuUsage().user / 1e6).toFixed(0)} s of CPU`);
}

void main();
