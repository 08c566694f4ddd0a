import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { verifyReport } from '#report';
import { approve, pass } from '../../api/test/support/event';
import { key, PASSWORD, secretOf, until } from '../../api/test/support/service';
import { cli, scratchFolder } from './cli';
import { launch, postmasterOf, setUp, startRecording } from './served';

// mkdtemp makes the parent private, which an embedded PostgreSQL started by root must cope with.
const scratch = scratchFolder();
const data = join(scratch, 'data');
const archive = join(scratch, 'backups/monday.zip');

let service, world, report, setupUrl;

const restart = async (folder = data) =>
  (service = await launch(['serve', '--data', folder, '--port', new URL(service.url).port]));

beforeAll(async () => {
  service = await launch(['serve', '--data', data, '--port', '0']);
  world = await setUp(service, 4);
  setupUrl = service.setupUrl;
});
afterAll(() => service.end());

test('it serves on loopback, logs JSON without secrets, and has metrics', async () => {
  expect(service.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await fetch(`${service.url}/healthz`)).status).toBe(200);
  expect(await (await fetch(`${service.url}/metrics`)).text()).toMatch(
    /ecall_request_duration_seconds_count\{route="createEvent",status="200"\} 1/,
  );
  const { stderr } = service.output;
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).route),
  ).toContain('useLink');
  for (const secret of [PASSWORD, secretOf(setupUrl), world.organiser.fetch.cookie.split('=')[1]])
    expect(stderr).not.toContain(secret);
  expect(statSync(data).mode & 0o077).toBe(0);
});

test('a second service on the same data folder is refused, and the first goes on', async () => {
  const second = await cli('serve', '--data', data, '--port', '0');
  expect([second.code, second.stderr]).toEqual([
    2,
    `error: Another ecall-interop service is using the data folder ${data}.\n`,
  ]);
  expect((await fetch(`${service.url}/healthz`)).status).toBe(200);
});

test('every acknowledged result is there once after kill -9 of the service and a crash of PostgreSQL', async () => {
  const clients = world.sessionIds.slice(0, 2).map((sessionId) => startRecording(world.alder, sessionId));
  const goOn = () => Promise.all(clients.map((client) => client.goesOn()));
  await goOn();

  const postmaster = postmasterOf(data);
  await service.end('SIGKILL');
  await restart();
  expect([service.setupUrl, postmasterOf(data)]).toEqual([undefined, postmaster]);
  await goOn();

  // PostgreSQL's immediate shutdown: no checkpoint, and recovery at the next start.
  process.kill(postmaster, 'SIGQUIT');
  await until(() => service.output.stderr.includes('went away'));
  await goOn();
  for (const client of clients) expect(await client.stored()).toEqual(client.acknowledged);
});

test('backup works while results are being recorded', async () => {
  const { alder, birch, eventId, sessionIds } = world;
  const sessionId = sessionIds[2];
  await pass(alder, sessionId, 'TD_BAS_01');
  await alder.api.addAttachment({
    sessionId,
    query: { name: 'all-bytes.bin' },
    file: Uint8Array.from({ length: 256 }, (_, byte) => byte),
  });
  await alder.api.addComment({ sessionId, body: { key: key(), text: 'Tab\tline\n\\. and \\N, Ελληνικά' } });
  await approve(sessionId, alder, birch);
  const { id: reportId } = await alder.api.signSessionReport({ sessionId });
  report = {
    eventId,
    reportId,
    pdf: Buffer.from(await (await alder.api.downloadReport({ eventId, reportId })).arrayBuffer()),
  };

  const client = startRecording(alder, sessionIds[3]);
  await client.goesOn();
  const made = await cli('backup', archive, '--data', data, '--json');
  await client.stored();
  expect([made.code, made.json().rows > 50, statSync(archive).mode & 0o077]).toEqual([0, true, 0]);
});

test('SIGTERM lets a request under way finish, then stops PostgreSQL too', async () => {
  const { admin } = world.alder;
  const socket = await admin.connect();
  const headers = { cookie: admin.fetch.cookie, 'x-csrf-token': admin.me.csrfToken, expect: '100-continue' };
  const upload = request(`${service.url}/api/sessions/${world.sessionIds[0]}/attachments?name=slow.txt`, {
    method: 'POST',
    headers,
  });
  await new Promise((resolve) => upload.on('continue', resolve).flushHeaders());
  const ended = service.end();
  await until(() => socket.disconnected);

  const response = await new Promise((resolve) =>
    upload.on('response', resolve).end('sent after the signal'),
  );
  expect([response.resume().statusCode, await ended]).toEqual([200, 0]);
  expect(existsSync(join(data, 'postgres/postmaster.pid'))).toBe(false);
});

test('restore refuses a folder in use and a cut file', async () => {
  const cut = join(scratch, 'cut.zip');
  writeFileSync(cut, readFileSync(archive).subarray(0, 5000));
  const refused = await Promise.all([
    cli('restore', archive, '--data', data),
    cli('restore', cut, '--data', join(scratch, 'other')),
  ]);
  expect(refused).toMatchObject([
    { code: 2, stderr: expect.stringMatching(/needs an empty data folder/) },
    { code: 2, stderr: expect.stringMatching(/not a whole ecall-interop backup/) },
  ]);
});

test('restore brings back accounts, evidence, reports and the key', async () => {
  const restored = join(scratch, 'restored');
  expect((await cli('restore', archive, '--data', restored)).code).toBe(0);
  await restart(restored);
  const { alder, birch, sessionIds } = world;
  const sessionId = sessionIds[2];

  const [file] = (await alder.api.listAttachments({ sessionId })).items;
  const bytes = await (
    await birch.api.downloadAttachment({ sessionId, attachmentId: file.id })
  ).arrayBuffer();
  expect([...new Uint8Array(bytes)]).toEqual([...Array(256).keys()]);
  expect((await alder.api.listComments({ sessionId })).items[0].text).toBe(
    'Tab\tline\n\\. and \\N, Ελληνικά',
  );
  expect(Buffer.from(await (await alder.api.downloadReport(report)).arrayBuffer())).toEqual(report.pdf);
  const certificates = await (await alder.api.downloadCertificates()).text();
  expect(await verifyReport(report.pdf, [certificates])).toMatchObject({ valid: true, trusted: true });

  await pass(alder, sessionId, 'TD_BAS_03');
  await approve(sessionId, alder, birch);
  expect((await alder.api.signSessionReport({ sessionId })).revision).toBe(2);
});

test('the operator can get a reset link beside the running service', async () => {
  const made = await cli(
    'reset-password',
    'Organiser@event.example',
    '--data',
    join(scratch, 'restored'),
    '--json',
  );
  const person = await service.visitor().useLink(made.json(), { password: 'a brand new password' });
  expect(person.me.admin).toBe(true);
});
