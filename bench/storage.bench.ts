// A simulated sheet takes at most 12 MB and downloads unchanged. Twelve 25 MiB transfers at once stay within 500 MB.
// `npm run build && npm run bench -- storage`; from the sources, the compiler would count too.
import { fork } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ApiClient, MIB } from '#contract';
import { openEvent } from '../apps/api/test/support/event';
import { key, until, visitor } from '../apps/api/test/support/service';

const SHEET_LIMIT_MB = 12;
const MEMORY_LIMIT_MB = 500;
const AT_ONCE = 12;

async function checkDownload(
  api: ApiClient,
  sessionId: string,
  { id, name, sha256 }: Record<'id' | 'name' | 'sha256', string>,
): Promise<void> {
  const hash = createHash('sha256');
  const download = await api.downloadAttachment({ sessionId, attachmentId: id });
  hash.update(new Uint8Array(await download.arrayBuffer()));
  if (hash.digest('hex') !== sha256) throw new Error(`${name} came back changed.`);
}

async function transfers(
  api: ApiClient,
  sessionId: string,
  usage: () => Promise<{ megabytes: number }>,
): Promise<void> {
  const step = async <Result>(name: string, work: () => Promise<Result>): Promise<Result> => {
    const before = (await usage(), await usage()).megabytes;
    const started = performance.now();
    const result = await work();
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    const { megabytes } = await usage();
    console.log(
      `${AT_ONCE} ${name} of 25 MiB: ${seconds} s, from ${before.toFixed(0)} MB to a peak of ${megabytes.toFixed(0)} MB`,
    );
    if (megabytes > MEMORY_LIMIT_MB) process.exitCode = 1;
    return result;
  };
  // Random, so that packing cannot make the work smaller.
  const file = new Blob([randomBytes(25 * MIB)]);
  const upload = (_: unknown, n: number) =>
    api.addAttachment({ sessionId, query: { name: `capture-${n}` }, file });
  const files = await step('uploads', () => Promise.all(Array.from({ length: AT_ONCE }, upload)));
  await step('downloads', () => Promise.all(files.map((stored) => checkDownload(api, sessionId, stored))));
}

async function sheet(api: ApiClient, eventId: string, sessionId: string): Promise<void> {
  const used = async (): Promise<number> => (await api.listStorage({ eventId })).items[0].used;
  const before = await used();
  const { id: jobId } = await api.simulate({ sessionId, technology: 'GSM', body: { key: key() } });
  await until(async () => {
    await new Promise((resolve) => setTimeout(resolve, 500));
    const { state, finishedAt, message } = await api.getJob({ jobId });
    if (finishedAt && state !== 'done') throw new Error(message);
    return finishedAt;
  }, 900);
  const { items } = await api.listAttachments({ sessionId, query: { limit: 500 } });
  for (const stored of items) await checkDownload(api, sessionId, stored);
  const downloaded = items.reduce((sum: number, { size }) => sum + size, 0) / 1e6;
  const stored = ((await used()) - before) / 1e6;
  console.log(
    `A simulated sheet: ${items.length} files, ${downloaded.toFixed(1)} MB downloaded, ${stored.toFixed(1)} MB stored`,
  );
  if (!(stored > 0 && stored <= SHEET_LIMIT_MB)) process.exitCode = 1;
}

async function measure(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const child = fork(join(__dirname, 'measured-service.js'), [folder], { execArgv: [] });
  const usage = async () => (child.send('usage'), (await once(child, 'message'))[0]);
  try {
    const [{ url, setupUrl }] = await once(child, 'message');
    const organiser = await visitor(url).useLink(setupUrl, {
      name: 'Organiser',
      email: 'organiser@event.example',
    });
    const world = await openEvent({ visitor: () => visitor(url) }, organiser);
    const [alder, birch] = [await world.addCompany('Alder'), await world.addCompany('Birch')];
    const ivs = await world.addDevice(alder, 'IVS', { simulated: true });
    const psap = await world.addDevice(birch, 'PSAP', { simulated: true });
    await transfers(alder.api, await world.book(ivs, psap), usage);
    await sheet(alder.api, world.eventId, await world.book(ivs, psap));
  } finally {
    child.disconnect();
    await once(child, 'exit');
    rmSync(folder, { recursive: true });
  }
}

void measure();
