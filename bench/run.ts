// `npm run bench -- NAME [ARGS]` runs bench/NAME.bench.ts; with no name, each benchmark in turn.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';

const SUFFIX = '.bench.ts';
const known = readdirSync(__dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const [chosen, ...args] = process.argv.slice(2);

if (chosen && !known.includes(chosen)) {
  console.error(`No benchmark is named ${chosen}. There are: ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen ? [chosen] : known) {
  console.log(`\n== ${name}`);
  // A process each, so that one's memory and compiled code do not colour the next.
  const file = join(__dirname, name + SUFFIX);
  const { status } = spawnSync(process.execPath, [...process.execArgv, file, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
