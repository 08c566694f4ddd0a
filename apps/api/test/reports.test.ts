import { createHash } from 'node:crypto';
import { createSigningKey, signReport, verifyReport } from '#report';
import { testWith, workbench } from '../../../libs/report/test/tools';
import { approve, fail, pass, startEvent } from './support/event';
import { key, refusal } from './support/service';

// One story: each test goes on from where the one before it left the event.
let world, eventId, alder, birch, cedar, organiser, anyone, sessionId, rivalSessionId;

const bytesOf = async (download) => Buffer.from(await (await download).arrayBuffer());
const fileOf = (who, { id }, format) =>
  bytesOf(who.api.downloadReport({ eventId, reportId: id, query: { format } }));
const recordOf = async (who, report) => JSON.parse(await fileOf(who, report, 'json')).report;
const statusOf = async ({ hash }) => (await anyone.api.getReportStatus({ hash })).status;
const listed = async (who, query) => (await who.api.listReports({ eventId, query })).items;
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const sign = (who = alder) => who.api.signSessionReport({ sessionId });
const { exec } = workbench();

beforeAll(async () => {
  world = await startEvent({}, { threads: 1 });
  ({ eventId, alder, birch, cedar, organiser } = world);
  anyone = world.service.visitor();
  sessionId = await world.book(alder.ivs, birch.psap);
  rivalSessionId = await world.book(cedar.ivs, birch.psap);
  await pass(alder, sessionId, 'TD_BAS_03');
  await fail(birch, sessionId, 'TD_BAS_01');
  await alder.api.addAttachment({ sessionId, query: { name: 'trace.txt' }, file: Buffer.from('trace') });
  await pass(cedar, rivalSessionId, 'TD_BAS_01');
});

afterAll(() => world.stop());

test('until both companies approve there is only a draft', async () => {
  await approve(sessionId, alder);
  expect(await refusal(sign())).toMatchObject({ status: 409, problems: ['Alder IVS with Birch PSAP: open'] });
  const draft = await bytesOf(alder.api.previewSessionReport({ sessionId, query: { format: 'json' } }));
  expect(JSON.parse(draft)).toMatchObject({
    signature: null,
    report: { status: 'draft', totals: { OK: 1, NO: 1 } },
  });
  expect(await anyone.api.verifyReport({ file: draft })).toMatchObject({ valid: false, status: null });
});

test("a proposal, open or withdrawn, gives no draft with the other side's IFS", async () => {
  const body = { deviceIds: [alder.ivs.id, cedar.psap.id], slotId: world.slots.at(-1).id };
  const { id } = await alder.api.proposeSession({ eventId, body });
  const preview = () => refusal(alder.api.previewSessionReport({ sessionId: id, query: { format: 'json' } }));
  expect((await preview()).message).toBe('This session is proposed, so it has no report.');
  await alder.api.cancelSession({ sessionId: id });
  expect((await preview()).status).toBe(409);
});

test('an approved session is signed once, however many ask, and verifies offline', async () => {
  await approve(sessionId, birch);
  const [report, twin] = await Promise.all([sign(alder), sign(birch)]);
  await approve(sessionId, birch);
  expect([twin.id, (await sign(organiser)).id]).toEqual([report.id, report.id]);

  const certificates = await bytesOf(anyone.api.downloadCertificates());
  for (const format of ['pdf', 'json']) {
    const file = await fileOf(birch, report, format);
    expect(await verifyReport(file, [certificates])).toMatchObject({
      trusted: true,
      report: { hash: report.hash },
    });
    expect(await anyone.api.getReportStatus({ hash: sha256(file).toUpperCase() })).toEqual({
      status: 'current',
    });
  }
  expect(await recordOf(alder, report)).toMatchObject({
    title: 'Alder IVS with Birch PSAP',
    evidence: [{ name: 'trace.txt', sha256: sha256('trace') }],
    approvals: [{ company: 'Alder' }, { company: 'Birch' }],
  });
  expect(String(await fileOf(alder, report, 'junit'))).toContain('failures="1"');
  expect(String(await fileOf(alder, report, 'csv'))).toMatch(/GSM,TD_BAS_01,.*,NO,/);
  await expect(world.service.db.report.updateMany({ data: { pdf: Buffer.from('x') } })).rejects.toThrow();
});

test('a correction outdates the report, and replaces it once both have approved', async () => {
  const [first] = await listed(alder);
  await pass(alder, sessionId, 'TD_BAS_04');
  expect(await listed(alder)).toMatchObject([{ status: 'current', outdated: true }]);
  expect((await refusal(sign())).status).toBe(409);

  await approve(sessionId, alder);
  expect(await statusOf(first)).toBe('current');
  await approve(sessionId, birch);
  expect(await statusOf(first)).toBe('replaced');
  const second = await sign();
  expect(await recordOf(alder, second)).toMatchObject({
    revision: 2,
    replaces: first.hash,
    totals: { OK: 2 },
  });
  expect((await recordOf(alder, first)).totals.OK).toBe(1);
  const old = await anyone.api.verifyReport({ file: await fileOf(alder, first, 'pdf') });
  expect(old).toMatchObject({ trusted: true, status: 'replaced' });
  expect([await statusOf(second), await statusOf({ hash: '0'.repeat(64) })]).toEqual(['current', 'unknown']);
});

test("a genuine report under a forger's signature is given no status", async () => {
  const record = await recordOf(alder, (await listed(alder))[0]);
  const forged = await signReport(record, await createSigningKey('ecall-interop organiser'));
  expect(await anyone.api.verifyReport({ file: forged.json })).toMatchObject({
    valid: true,
    trusted: false,
    status: null,
  });
  expect((await refusal(anyone.api.verifyReport({ file: Buffer.from('hello') }))).status).toBe(422);
});

test('a vendor cannot undo a revocation', async () => {
  const [report] = await listed(alder);
  await organiser.api.revokeReport({
    eventId,
    reportId: report.id,
    body: { reason: 'Wrong firmware named' },
  });
  expect(await anyone.api.getReportStatus({ hash: report.hash })).toEqual({ status: 'revoked' });
  expect((await refusal(sign(alder))).status).toBe(403);
  expect(await sign(organiser)).toMatchObject({ revision: 3, status: 'current' });
  expect(await statusOf(report)).toBe('revoked');
});

test('device and event reports wait for every session, and each is read only by whom it is for', async () => {
  const waiting = await refusal(birch.api.signDeviceReport({ deviceId: birch.psap.id }));
  expect(waiting.problems).toEqual(['Cedar IVS with Birch PSAP: open']);
  await approve(rivalSessionId, cedar, birch);
  const device = await birch.api.signDeviceReport({ deviceId: birch.psap.id });
  const anonymous = await organiser.api.signEventReport({ eventId, body: {} });
  const named = await organiser.api.signEventReport({ eventId, body: { named: true } });
  expect((await recordOf(birch, device)).partners.map(({ name }) => name)).toEqual([
    'Alder IVS',
    'Cedar IVS',
  ]);
  expect((await recordOf(organiser, named)).results[0].totals).toMatchObject({ OK: 3, NO: 1 });

  const observer = await world.addPerson('Observer', 'observer');
  for (const who of [observer, cedar]) {
    expect((await listed(who)).map(({ kind }) => kind)).toEqual(['event']);
    expect(String(await fileOf(who, anonymous, 'json'))).not.toMatch(/Alder|Birch|Cedar/);
    for (const report of [device, named])
      expect((await refusal(fileOf(who, report, 'pdf'))).status).toBe(404);
  }
});

test('calls reach the KPIs of session and device alike, and withdrawn ones do not', async () => {
  const call = {
    sessionId,
    technology: 'GSM',
    source: 'tester',
    simulated: false,
    kind: 'ecall',
    established: true,
    voice: true,
    msd: 'ok',
    blockedSeconds: 5,
    author: 'T',
  };
  const data = [
    ...Array(3).fill({ ...call, msd: 'none' }),
    ...Array(197).fill(call),
    { ...call, msd: 'none', withdrawnAt: new Date() },
  ];
  await world.service.db.callRecord.createMany({ data });
  const query = { format: 'json' };
  for (const draft of [
    alder.api.previewSessionReport({ sessionId, query }),
    alder.api.previewDeviceReport({ deviceId: alder.ivs.id, query }),
  ]) {
    expect(JSON.parse(await bytesOf(draft)).report.kpis[0].kpis[0]).toMatchObject({
      n: 200,
      value: 98.5,
      grade: 'High Quality',
    });
  }
});

test('annulling results revokes the reports that show them', async () => {
  const report = await cedar.api.signSessionReport({ sessionId: rivalSessionId });
  const { version } = await birch.api.disputeSession({
    sessionId: rivalSessionId,
    body: { comment: 'Wrong unit' },
  });
  await organiser.api.ruleOnSession({
    sessionId: rivalSessionId,
    body: { version, outcome: 'annulled', text: 'Agreed' },
  });
  expect(await statusOf(report)).toBe('revoked');
  expect((await refusal(cedar.api.signSessionReport({ sessionId: rivalSessionId }))).message).toMatch(
    /annulled/,
  );
  const device = await birch.api.signDeviceReport({ deviceId: birch.psap.id });
  expect(device).toMatchObject({ revision: 2, status: 'current' });
  expect((await recordOf(birch, device)).sessions).toHaveLength(1);

  await cedar.api.addComment({
    sessionId: rivalSessionId,
    body: { key: key(), text: 'It was the right unit' },
  });
  expect(await statusOf(report)).toBe('revoked');
  await approve(rivalSessionId, cedar, birch);
  expect([await statusOf(report), await statusOf(device)]).toEqual(['revoked', 'replaced']);
});

test('a vendor cannot put approved results under the name of another product', async () => {
  const rename = (who, name) => who.api.updateDevice({ deviceId: cedar.ivs.id, body: { name } });
  expect((await refusal(rename(cedar, 'Cedar Pro'))).message).toMatch(/only an organiser can rename it/);
  expect((await rename(cedar, 'Cedar IVS')).name).toBe('Cedar IVS');
  expect((await rename(organiser, 'Cedar One')).name).toBe('Cedar One');
});

test('practice is never signed', async () => {
  const { id } = await alder.api.startPractice({ deviceId: alder.ivs.id });
  await alder.api.addComment({ sessionId: id, body: { key: key(), text: 'Rehearsal' } });
  await pass(alder, id, 'TD_BAS_01');
  await approve(id, alder);
  expect((await refusal(alder.api.signSessionReport({ sessionId: id }))).message).toMatch(/practice/);
});

test('old reports outlive a key change, but not the revocation of their key', async () => {
  const [report] = await listed(alder, { kind: 'session' });
  const file = await fileOf(alder, report, 'pdf');
  const own = await organiser.api.createSigningKey({ body: { name: 'Test Organiser' } });
  const keys = await anyone.api.listSigningKeys();
  expect(keys.map(({ state }) => state)).toEqual(['active', 'retired']);
  expect(JSON.stringify(keys)).not.toContain('PRIVATE');
  expect(await anyone.api.verifyReport({ file })).toMatchObject({ trusted: true, status: 'current' });

  expect((await refusal(organiser.api.revokeSigningKey({ keyId: own.id }))).status).toBe(409);
  await organiser.api.revokeSigningKey({ keyId: keys[1].id });
  expect(await anyone.api.verifyReport({ file })).toMatchObject({ valid: true, trusted: false });
  expect(await statusOf(report)).toBe('revoked');
  const again = await anyone.api.verifyReport({ file: await fileOf(alder, await sign(), 'pdf') });
  expect(again).toMatchObject({ trusted: true, signer: 'Test Organiser', status: 'current' });
});

testWith('openssl')("the organiser's own PKCS#12 file signs the next revision", async () => {
  const openssl = (line) => exec('openssl', ...line.split(' '));
  openssl('req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out crt -subj /CN=Own');
  const pkcs12 = openssl('pkcs12 -export -inkey key -in crt -passout pass:right').toString('base64');
  const wrong = await refusal(organiser.api.importSigningKey({ body: { pkcs12, password: 'wrong' } }));
  expect(wrong).toMatchObject({ status: 422, message: expect.stringMatching(/password/) });
  await organiser.api.importSigningKey({ body: { pkcs12, password: 'right' } });
  const file = await fileOf(alder, await sign(), 'json');
  expect(await verifyReport(file, [openssl('x509 -in crt')])).toMatchObject({ trusted: true, signer: 'Own' });
});
