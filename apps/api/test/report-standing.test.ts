import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyReport } from '#report';
import { startAuthority } from '../../../libs/report/test/time-stamp-authority';
import { testWith, workbench } from '../../../libs/report/test/tools';
import { Config } from '../src/platform/config';
import { approve, pass, startEvent } from './support/event';
import { refusal, startTestService } from './support/service';

// One story: each test goes on from where the one before it left the event.
let world, eventId, alder, birch, cedar, organiser, anyone, sessionId, db;
const bench = workbench();

const fileOf = async ({ id }, format = 'pdf') =>
  Buffer.from(
    await (await organiser.api.downloadReport({ eventId, reportId: id, query: { format } })).arrayBuffer(),
  );
const standing = (reports) => Promise.all(reports.map(({ hash }) => anyone.api.getReportStatus({ hash })));
const signSession = () => alder.api.signSessionReport({ sessionId });
const signOverviews = () =>
  Promise.all([
    birch.api.signDeviceReport({ deviceId: birch.psap.id }),
    organiser.api.signEventReport({ eventId, body: { named: true } }),
  ]);
async function outdated() {
  const { items } = await organiser.api.listReports({ eventId });
  return items
    .filter((of) => of.outdated && of.outdatedBy === 'names')
    .map(({ kind }) => kind)
    .sort();
}

beforeAll(async () => {
  world = await startEvent({}, { threads: 1 });
  ({ eventId, alder, birch, cedar, organiser } = world);
  db = world.service.db;
  anyone = world.service.visitor();
  sessionId = await world.book(alder.ivs, birch.psap);
  await pass(alder, sessionId, 'TD_BAS_01');
  await approve(sessionId, alder, birch);
});
afterAll(() => world.stop());

test('a new name outdates the reports that show the old one, and they can be signed again', async () => {
  const [first] = await Promise.all([
    signSession(),
    signOverviews(),
    organiser.api.signEventReport({ eventId, body: {} }),
  ]);
  const rename = ({ id }, name) => organiser.api.updateDevice({ deviceId: id, body: { name } });
  await rename(cedar.ivs, 'Not in any report');
  expect(await outdated()).toEqual([]);
  await rename(alder.ivs, 'Alder One');
  expect(await outdated()).toEqual(['device', 'event-named', 'session']);
  await rename(alder.ivs, 'Alder IVS');
  expect(await outdated()).toEqual([]);
  await organiser.api.renameCompany({ companyId: birch.id, body: { name: 'Birch Ltd' } });
  expect(await outdated()).toEqual(['device', 'event-named', 'session']);
  expect(await standing([first])).toEqual([{ status: 'current' }]);

  const [second, twin] = await Promise.all([signSession(), signSession(), signOverviews()]);
  expect([second.revision, second.latest, twin.id, await outdated()]).toEqual([2, true, second.id, []]);
  await organiser.api.updateEvent({ eventId, body: { venue: 'Hall 2' } });
  expect(await outdated()).toEqual(['device', 'event', 'event-named', 'session']);
});

test('a changed session puts the reports that hold it under review, and then replaces them', async () => {
  const reports = [...(await signOverviews()), await organiser.api.signEventReport({ eventId, body: {} })];
  await pass(alder, sessionId, 'TD_BAS_03');
  expect(await standing(reports)).toEqual(Array(3).fill({ status: 'current', reopened: true }));
  expect(await anyone.api.verifyReport({ file: await fileOf(reports[1]) })).toMatchObject({ reopened: true });
  await approve(sessionId, alder, birch);
  expect(await standing(reports)).toEqual(Array(3).fill({ status: 'replaced' }));
});

test("a further session leaves the event's report, and annulling one that is in it does not", async () => {
  const [, before] = await signOverviews();
  const other = await world.book(cedar.ivs, birch.psap);
  await pass(cedar, other, 'TD_BAS_01');
  await approve(other, cedar, birch);
  expect(await standing([before])).toEqual([{ status: 'current' }]);
  const reports = await signOverviews();
  const { version } = await birch.api.disputeSession({ sessionId: other, body: { comment: 'Wrong unit' } });
  await organiser.api.ruleOnSession({
    sessionId: other,
    body: { version, outcome: 'annulled', text: 'Agreed' },
  });
  expect(await standing(reports)).toEqual(Array(2).fill({ status: 'revoked' }));

  // As an earlier release left it.
  await db.report.update({ where: { id: reports[1].id }, data: { revocationReason: null, labels: {} } });
  const migration = readFileSync(
    join(__dirname, '../../../prisma/migrations/20261225012113_report_labels/migration.sql'),
    'utf8',
  );
  await db.pool.query(migration.slice(migration.indexOf('UPDATE "Report"')));
  expect(await standing([reports[1]])).toEqual([{ status: 'revoked' }]);

  const again = await signOverviews();
  expect([await standing(again), again.map((of) => of.outdated)]).toEqual([
    Array(2).fill({ status: 'current' }),
    [false, false],
  ]);
});

test('a double tap makes one key, and what a revoked key signed is called revoked', async () => {
  const file = await fileOf(await signSession());
  const make = () => organiser.api.createSigningKey({ body: { name: 'Example Lab' } });
  const [made, twin] = await Promise.all([make(), make()]);
  const keys = await anyone.api.listSigningKeys();
  expect([twin.id, keys.length]).toEqual([made.id, 2]);
  await organiser.api.revokeSigningKey({ keyId: keys[1].id });
  expect(await anyone.api.verifyReport({ file })).toMatchObject({
    valid: true,
    trusted: false,
    status: 'revoked',
    reason: expect.stringMatching(/revoked the key/),
  });
});

testWith('openssl')('with an authority set, a report is stamped or not signed', async () => {
  const authority = await startAuthority(bench);
  const config = Object.assign(world.service.app.get(Config), { timeStampUrl: authority.url });
  try {
    const count = await db.report.count();
    authority.answer = (_, response) => response.writeHead(500).end();
    expect(await refusal(signSession())).toMatchObject({
      status: 502,
      message: expect.stringMatching(/no time stamp/),
    });
    expect(await db.report.count()).toBe(count);
    authority.behave();
    const [report] = await Promise.all([signSession(), signSession()]);
    expect(authority.requests).toHaveLength(2);
    expect((await verifyReport(await fileOf(report), [], [authority.root])).timeStamp.trusted).toBe(true);
  } finally {
    config.timeStampUrl = undefined;
    await authority.stop();
  }
});

testWith('pdftotext')("the PDF gives the address of this service's verify page", async () => {
  expect(bench.textOf(await fileOf(await signSession()))).toContain(`${world.service.url}/verify`);
});

test('a file of several pieces is downloaded to the byte', async () => {
  const { id, labels, ...row } = await db.report.findFirst({ where: { kind: 'session' } });
  const pdf = randomBytes(1024 * 1024 + 1);
  const large = await db.report.create({
    data: { ...row, subjectId: id, pdf, hash: 'a', pdfSha256: 'b', jsonSha256: 'c', replaced: true },
  });
  const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
  expect([sha256(await fileOf(large)), large.labels]).toEqual([sha256(pdf), labels]);
});

test('a passphrase encrypts the key in use, and a start without it says why nothing is signed', async () => {
  async function signingWith(keyPassphrase) {
    const service = await startTestService({
      databaseUrl: world.service.databaseUrl,
      threads: 1,
      keyPassphrase,
    });
    try {
      const { api } = await service.visitor().signIn('organiser@event.example');
      return await api.signDeviceReport({ deviceId: birch.psap.id }).catch((error) => error.problem.message);
    } finally {
      await service.stop();
    }
  }
  expect(await signingWith('right')).toMatchObject({ status: 'current' });
  expect(JSON.stringify(await db.signingKey.findMany())).not.toContain('PRIVATE KEY');
  expect((await refusal(signSession())).message).toMatch(/ECALL_KEY_PASSPHRASE is not set/);
  expect(await signingWith('wrong')).toMatch(/ECALL_KEY_PASSPHRASE does not open it/);
  // A lost passphrase costs the key, and no report.
  await organiser.api.createSigningKey({ body: { name: 'Example Lab' } });
  expect(await signSession()).toMatchObject({ status: 'current' });
});
