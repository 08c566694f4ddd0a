import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiError } from '#contract';
import { openEvent } from '../../api/test/support/event';
import { key, until, visitor } from '../../api/test/support/service';
import { ROOT, spawnCli } from './cli';

/** Starts the built command, as users run it. */
export const spawnBuilt = (args, env = {}) =>
  spawn(process.execPath, [join(ROOT, 'bin/ecall-interop.js'), ...args], { env: { ...process.env, ...env } });

/** A `serve` or `worker` process, once it is ready. */
export async function launch(args, { start = spawnCli, env = {} } = {}) {
  const child = start(args, env);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const closed = once(child, 'close');
  const isReady = () => output.stdout.includes('is ready');
  await until(() => isReady() || (child.exitCode ?? child.signalCode) !== null, 100).catch(() => undefined);
  if (!isReady()) {
    // Left running, it would keep jest from exiting.
    child.kill();
    throw new Error(`It never became ready.\n${output.stderr}`);
  }
  const [url = '', setupUrl] = output.stdout.match(/http\S+/g) ?? [];
  return {
    pid: child.pid,
    output,
    url,
    setupUrl,
    visitor: () => visitor(url),
    /** Gives the exit code. */
    async end(signal = 'SIGTERM') {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

/** The process id of the embedded PostgreSQL that our own `serve` started on this folder. */
export const postmasterOf = (data) =>
  Number(readFileSync(join(data, 'postgres/postmaster.pid'), 'utf8').split('\n')[0]);

/** An event on a fresh service, with a session between two simulated devices for each of `sessions`. */
export async function setUp(service, sessions) {
  const organiser = await service
    .visitor()
    .useLink(service.setupUrl, { name: 'Organiser', email: 'organiser@event.example' });
  const world = await openEvent(service, organiser, { technologies: ['GSM'] });
  const [alder, birch] = await Promise.all(['Alder', 'Birch'].map(world.addCompany));
  const devices = [
    await world.addDevice(alder, 'IVS', { simulated: true }),
    await world.addDevice(birch, 'PSAP', { simulated: true }),
  ];
  const sessionIds = [];
  while (sessionIds.length < sessions) sessionIds.push(await world.book(...devices));
  return { ...world, alder, birch, sessionIds };
}

/** Sends a request again, as a client must, until the service answers it. */
export function persist(request) {
  return until(() =>
    request().catch((error) => {
      if (error instanceof ApiError && error.status !== 503) throw error;
    }),
  );
}

/** Runs TD_BAS_08 step by step, again and again, and remembers each result that was acknowledged. */
export function startRecording({ api }, sessionId) {
  const address = { sessionId, technology: 'GSM', testId: 'TD_BAS_08' };
  const acknowledged = [];
  let stopping = false;
  const recording = (async () => {
    let run = { attempt: 1, length: 0, currentStep: 1, allowed: ['done'] };
    while (!stopping) {
      const { attempt, length: position, currentStep: step, allowed } = run;
      const body = { key: key(), attempt, position, action: { type: 'step', step, result: allowed[0] } };
      run = await persist(() => api.recordResult({ ...address, body }));
      acknowledged.push(body.key);
      if (run.verdict) run = await persist(() => api.rerun({ ...address, body: { attempt: attempt + 1 } }));
    }
  })();
  let failure;
  recording.catch((error) => (failure = error));
  return {
    acknowledged,
    /** Waits until a few more results have been acknowledged. */
    async goesOn() {
      const target = acknowledged.length + 3;
      await until(() => failure ?? acknowledged.length >= target);
      if (failure) throw failure;
    },
    /** Stops, and gives the keys that the service holds, in order. */
    async stored() {
      stopping = true;
      await recording;
      return (await persist(() => api.listRuns(address))).flatMap(({ log }) => log.map((row) => row.key));
    },
  };
}
