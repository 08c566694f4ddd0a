// `npm run bench -- crashes [KILLS]`, after a build: kills processes while clients record results and simulators run.
// Half of the clients use a second API process, which has to carry on while the first is down, and the other way round.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { JobView } from '#contract';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '#contract';
import { loadConfig } from '../apps/api/src/platform/config';
import { openDatabase } from '../apps/api/src/platform/database/open-database';
import { key, until } from '../apps/api/test/support/service';
import { launch, persist, postmasterOf, setUp, spawnBuilt, startRecording } from '../apps/cli/test/served';

const KILLS = Number(process.argv[2] ?? 50);
const CLIENTS = 4;
const POSTGRES_EVERY = 10;
const WORKER_EVERY = 7;
const SECOND_EVERY = 5;

async function main(): Promise<void> {
  const data = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const options = { start: spawnBuilt, env: { ECALL_THREADS: '1', ECALL_LOG_LEVEL: 'warn' } };
  let service = await launch(['serve', '--data', data, '--port', '0'], options);
  let worker = await launch(['worker', '--data', data], options);
  const database = await openDatabase(loadConfig({ dataDir: data }, {}), { share: true });
  const env = { ...options.env, DATABASE_URL: database.url };
  await database.stop();
  const serveSecond = (port: string): ReturnType<typeof launch> =>
    launch(['serve', '--data', join(data, 'second'), '--port', port, '--no-jobs'], { ...options, env });
  let second = await serveSecond('0');
  try {
    const { alder, sessionIds } = await setUp(service, CLIENTS + 1);
    const { secret: token } = await alder.api.createToken({ body: { name: 'Rig' } });
    const viaSecond = { api: createClient({ baseUrl: second.url, token }) };
    const clients = sessionIds
      .slice(1)
      .map((sessionId, n) => startRecording(n % 2 ? viaSecond : alder, sessionId));
    const [sessionId] = sessionIds;
    const testIds = ['TD_BAS_01', 'TD_BAS_03', 'TD_BAS_04', 'TD_BAS_06'];
    const jobs = [];
    const restarts: number[] = [];

    for (let kill = 1; kill <= KILLS; kill++) {
      const body = { key: key(), testIds, seed: kill, recordings: false };
      jobs.push(await persist(() => alder.api.simulate({ sessionId, technology: 'GSM', body })));
      await Promise.all(clients.map((client) => client.goesOn()));
      await sleep((kill * 137) % 500);
      if (kill % POSTGRES_EVERY === 0) {
        process.kill(postmasterOf(data), 'SIGKILL');
        await Promise.all(clients.map((client) => client.goesOn()));
      }
      if (kill % WORKER_EVERY === 0) {
        await worker.end('SIGKILL');
        worker = await launch(['worker', '--data', data], options);
      }
      if (kill % SECOND_EVERY === 0) {
        await second.end('SIGKILL');
        await clients[0].goesOn();
        second = await serveSecond(new URL(second.url).port);
      }
      await service.end('SIGKILL');
      await clients[1].goesOn();
      const began = performance.now();
      service = await launch(['serve', '--data', data, '--port', new URL(service.url).port], options);
      restarts.push((performance.now() - began) / 1000);
      process.stderr.write(`\r${kill} of ${KILLS}`);
    }

    for (const client of clients) assert.deepEqual(await client.stored(), client.acknowledged);
    const states: string[] = [];
    for (const { id } of jobs) {
      const ended = async (): Promise<string | null> =>
        alder.api.getJob({ jobId: id }).then((job: JobView) => job.finishedAt && job.state);
      states.push(await until(ended, 600));
    }
    const runs = (
      await Promise.all(testIds.map((testId) => alder.api.listRuns({ sessionId, technology: 'GSM', testId })))
    ).flat();
    const count = (state: string): number => states.filter((of) => of === state).length;
    assert.deepEqual(new Set(runs.map(({ verdict }) => verdict)), new Set(['OK']));
    assert.equal(new Set(runs.map(({ testId, log }) => `${testId} ${log[0].key}`)).size, runs.length);
    assert.equal(count('done') + count('interrupted'), jobs.length);

    restarts.sort((a, b) => a - b);
    console.log(
      `\nKilled: the service ${KILLS} times, the second API process ${Math.floor(KILLS / SECOND_EVERY)}, a worker ${Math.floor(KILLS / WORKER_EVERY)}, PostgreSQL ${Math.floor(KILLS / POSTGRES_EVERY)}`,
    );
    console.log(
      `Acknowledged results: ${clients.reduce((sum, client) => sum + client.acknowledged.length, 0)}, each stored once`,
    );
    console.log(
      `Simulator jobs: ${count('done')} done, ${count('interrupted')} interrupted; ${runs.length} runs, all OK, none twice`,
    );
    console.log(
      `Ready again: median ${restarts[KILLS >> 1].toFixed(1)} s, slowest ${restarts[KILLS - 1].toFixed(1)} s`,
    );
  } finally {
    await second.end();
    await worker.end();
    await service.end();
    rmSync(data, { recursive: true, force: true });
  }
}

void main();
