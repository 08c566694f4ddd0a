// All 33 tests over AMR 12.2 with three rounds a series. The target is 40 s.
import { currentCatalog as catalog, fullIfs } from '#catalog';
import { simulateTests } from '#simulation';

const TARGET_SECONDS = 40;

async function main() {
  const forms = { ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') };
  const began = performance.now();
  const results = await simulateTests(catalog.tests.map(({ id }) => ({ testId: id, ...forms, calls: 3 })));
  const seconds = (performance.now() - began) / 1000;
  const { user, system } = process.cpuUsage();
  const passed = results.filter(({ verdict }) => verdict === 'OK').length;
  const calls = results.flatMap((result) => result.calls).length;
  console.log(`${passed} of ${results.length} tests OK, ${calls} calls`);
  console.log(
    `${seconds.toFixed(1)} s (target ${TARGET_SECONDS} s), ${((user + system) / 1e6).toFixed(1)} s of CPU`,
  );
  if (passed < results.length || seconds > TARGET_SECONDS) process.exitCode = 1;
}

void main();
