import { pass, record, startEvent } from './support/event';
import { key, refusal } from './support/service';

let world, db, alder, birch, eventId, sessionId;

beforeAll(async () => {
  world = await startEvent({}, { jobs: false });
  ({ alder, birch, eventId } = world);
  ({ db } = world.service);
  sessionId = await world.book(alder.ivs, birch.psap);
});
afterAll(() => world.stop());

/** Copies a table's row until `where` finds `count`. `changes` may use the copy's number, n. */
async function fill(table, where, count, changes = {}) {
  const fields = Object.entries({ id: 'gen_random_uuid()', key: `'tester:' || n`, ...changes });
  await db.$executeRawUnsafe(`
    INSERT INTO "${table}"
    SELECT copy.* FROM (SELECT t AS one FROM "${table}" t WHERE ${where} LIMIT 1) first,
      generate_series((SELECT count(*) + 1 FROM "${table}" WHERE ${where}), ${count}) n,
      jsonb_populate_record(one, jsonb_build_object(${fields.map(([name, value]) => `'${name}', ${value}`)})) copy`);
}

/** `add` makes the first and the last that fit. */
async function expectLimit(limit, add, fillTo) {
  await add();
  await fillTo(limit - 1);
  await add();
  expect(await refusal(add())).toMatchObject({
    status: 409,
    message: expect.stringContaining(`The limit is ${limit.toLocaleString('en')} `),
  });
}

let second = 0;
const call = { kind: 'ecall', established: true, voice: true, msd: 'ok' };
const log = () => Buffer.from(`time,kind,established,voice,msd\n2026-10-13T09:00:0${second++}Z,ecall,Y,Y,ok`);

test.each([
  ['Comment', 2000, (api) => api.addComment({ sessionId, body: { key: key(), text: 'A remark' } })],
  ['MsdComparison', 2000, (api) => api.addMsd({ sessionId, body: { key: key(), sent: '03' } })],
  [
    'Attachment',
    1000,
    (api) => api.addAttachment({ sessionId, query: { name: key() }, file: Buffer.from('x') }),
  ],
  [
    'CallRecord',
    20_000,
    (api) => api.addCall({ sessionId, technology: 'GSM', body: { key: key(), ...call } }),
    { id: '-n' },
  ],
  ['CallImport', 1000, (api) => api.importCallLog({ sessionId, technology: 'UMTS', query: {}, file: log() })],
])('a session holds a limited number of each %s', (table, limit, add, ...[changes]) =>
  expectLimit(
    limit,
    () => add(alder.api),
    (count) => fill(table, `"sessionId" = '${sessionId}'`, count, changes),
  ),
);

test('an event holds a limited number of companies', () =>
  expectLimit(
    2000,
    () => world.organiser.api.createCompany({ eventId, body: { name: key() } }),
    (count) => fill('Company', 'true', count, { name: 'n::text' }),
  ));

test("a company's open invitations are limited, and use up no other's", async () => {
  const invite = ({ api, id }) =>
    api.invite({ eventId, body: { email: `${key()}@people.example`, role: 'tester', companyId: id } });
  await expectLimit(
    1000,
    () => invite(alder),
    (count) => fill('Link', `"companyId" = '${alder.id}'`, count, { secretHash: 'n::text' }),
  );
  expect((await invite(birch)).url).toContain('/link#');
});

test("a device's revisions are limited", () => {
  const deviceId = world.cedar.ivs.id;
  return expectLimit(
    1000,
    () => world.cedar.api.updateDevice({ deviceId, body: { software: key() } }),
    (count) => fill('DeviceRevision', `"deviceId" = '${deviceId}'`, count, { number: 'n' }),
  );
});

async function fillSessions(kind, count, devices) {
  await fill('Session', `kind = '${kind}'`, count, { status: `'declined'` });
  for (const [{ id }, accepted] of devices)
    await db.$executeRawUnsafe(`INSERT INTO "SessionDevice" ("sessionId", "deviceId", accepted)
      SELECT id, '${id}', ${accepted} FROM "Session" WHERE kind = '${kind}' AND status = 'declined'`);
}

test("a device's practice sessions are limited", () =>
  expectLimit(
    1000,
    () => alder.api.startPractice({ deviceId: alder.ivs.id }),
    (count) => fillSessions('practice', count, [[alder.ivs, true]]),
  ));

test("a company's proposals are limited, and use up none of the company it asks", async () => {
  let slot = 1;
  const propose = ({ api }) =>
    api.proposeSession({
      eventId,
      body: { slotId: world.slots[slot++].id, deviceIds: [alder.ivs.id, birch.psap.id] },
    });
  await expectLimit(
    5000,
    () => propose(alder),
    (count) =>
      fillSessions('paired', count, [
        [alder.ivs, true],
        [birch.psap, false],
      ]),
  );
  expect((await propose(birch)).status).toBe('proposed');
});

test("a test's attempts are limited", async () => {
  const address = { sessionId, technology: 'GSM', testId: 'TD_BAS_01' };
  const { id } = await pass(alder, sessionId, address.testId);
  await db.run.update({ where: { id }, data: { latest: false } });
  await fill('Run', `"testId" = 'TD_BAS_01'`, 1000, { attempt: 'n', latest: 'n = 1000' });
  expect((await refusal(alder.api.rerun({ ...address, body: { attempt: 1001 } }))).message).toBe(
    'The limit is 1,000 attempts at a test on one sheet.',
  );
});

test('an attempt whose log is full can still be closed', async () => {
  const step = { type: 'step', step: 1, result: 'done' };
  const { id } = await record(alder, sessionId, 'TD_BAS_02', step);
  const entry = `CASE n % 2 WHEN 0 THEN '{"type": "undo"}' ELSE '${JSON.stringify(step)}' END::jsonb`;
  await fill('RunEntry', `"runId" = '${id}'`, 5000, { position: 'n - 1', entry });
  await db.run.update({ where: { id }, data: { length: 5000 } });
  expect((await refusal(record(alder, sessionId, 'TD_BAS_02', step))).message).toContain('5,000 entries');
  const closed = await record(alder, sessionId, 'TD_BAS_02', {
    type: 'close',
    verdict: 'OT',
    reason: 'No time',
  });
  expect(closed.verdict).toBe('OT');
});
