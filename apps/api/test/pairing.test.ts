import ICAL from 'ical.js';
import { Client } from 'pg';
import { fail, ifs, pass, startEvent } from './support/event';
import { anotherEvent } from './support/planning';
import { key, refusal, until } from './support/service';

let first, w, a1, b1, c1;
beforeAll(async () => (first = await startEvent()));
afterAll(() => first.stop());

async function open(settings) {
  w = await anotherEvent(first, settings);
  [a1, b1, c1] = [await w.ivs('alder', 'A1'), await w.psap('birch', 'B1'), await w.ivs('cedar', 'C1')];
}

const NINE = 'Mon 12 Oct 09:00 (Europe/Berlin)';

describe('proposals', () => {
  beforeEach(() => open({ testBeds: ['North'] }));

  test('one is booked when the partner accepts, and either may cancel it until it has results', async () => {
    const { eventId, alder, birch, cedar } = w;
    const { id: sessionId, ...proposal } = await w.propose(alder, 0, [a1, b1]);
    expect(proposal).toMatchObject({
      status: 'proposed',
      testBed: null,
      devices: [{ accepted: true }, { accepted: false }],
    });
    expect((await refusal(w.propose(birch, 0, [a1, b1]))).message).toMatch(/proposed already/);
    expect((await cedar.api.listSessions({ eventId })).total).toBe(0);
    expect((await alder.api.acceptSession({ sessionId })).status).toBe('proposed');
    expect(await birch.api.acceptSession({ sessionId })).toMatchObject({
      status: 'confirmed',
      testBed: 'North',
    });
    expect((await birch.api.acceptSession({ sessionId })).status).toBe('confirmed');
    expect((await cedar.api.listSessions({ eventId })).total).toBe(1);
    expect((await refusal(birch.api.declineSession({ sessionId }))).status).toBe(409);

    await birch.api.cancelSession({ sessionId });
    const next = await w.propose(cedar, 0, [c1, b1]);
    await birch.api.acceptSession({ sessionId: next.id });
    await pass(cedar, next.id, 'TD_BAS_01');
    expect((await refusal(birch.api.cancelSession({ sessionId: next.id }))).message).toMatch(/holds results/);
  });

  test('one that is declined, over, or for other vendors is not booked', async () => {
    const { alder, birch, cedar } = w;
    const declined = await w.propose(alder, 2, [a1, b1]);
    await birch.api.declineSession({ sessionId: declined.id });
    expect((await refusal(birch.api.acceptSession({ sessionId: declined.id }))).message).toBe(
      'This proposal was declined.',
    );
    expect((await refusal(w.propose(cedar, 2, [a1, b1]))).status).toBe(403);
    const late = await w.propose(alder, 0, [a1, b1]);
    await w.reach(1);
    expect((await refusal(birch.api.acceptSession({ sessionId: late.id }))).message).toBe(
      'That slot is over.',
    );
    const scheduled = await w.bookAt(3, [a1, b1]);
    expect((await refusal(alder.api.cancelSession({ sessionId: scheduled.id }))).status).toBe(403);
  });

  test('one with several IVS waits for every vendor, and has the parallel tests alone', async () => {
    const { id: sessionId } = await w.propose(w.birch, 0, [a1, c1, b1]);
    expect((await w.propose(w.birch, 0, [a1, b1])).status).toBe('proposed');
    expect((await w.alder.api.acceptSession({ sessionId })).status).toBe('proposed');
    expect((await w.cedar.api.acceptSession({ sessionId })).status).toBe('confirmed');
    const { sheets } = await w.alder.api.getSession({ sessionId });
    expect(sheets[0].tests.map(({ testId }) => testId)).toEqual(['TD_ADV_PSAP_02', 'TD_PER_PSAP_01']);
    expect(await w.service.db.booking.count({ where: { sessionId } })).toBe(3);
  });

  test('practice needs no slot or test bed, even while the device is booked', async () => {
    await w.bookAt(0, [a1, b1]);
    await w.reach(0);
    const practice = await w.alder.api.startPractice({ deviceId: a1.id });
    expect(practice).toMatchObject({ kind: 'practice', status: 'confirmed', slot: null, testBed: null });
    expect(practice.devices.map(({ name }) => name)).toEqual(['A1', 'Simulated PSAP']);
    const bare = await w.alder.api.createDevice({
      companyId: w.alder.id,
      body: { name: 'Bare', role: 'IVS' },
    });
    expect((await refusal(w.alder.api.startPractice({ deviceId: bare.id }))).problems).toEqual([
      'Bare has no submitted IFS.',
    ]);
  });
});

test('a booking that cannot be made names each conflict', async () => {
  await open({ testBeds: ['North', 'South'], testsInScope: ['TD_BAS_01'] });
  const problems = async (...booking) => (await refusal(w.bookAt(...booking))).problems;
  const c2 = await w.psap('cedar', 'C2', { technologies: ['GSM'], parallel: 2 });
  const away = await w.ivs('alder', 'Away', { unavailableSlotIds: [w.slotIds[0]] });
  const umts = await w.ivs('alder', 'Umts', { technologies: ['UMTS'] });
  const session = await w.bookAt(0, [a1, c2]);

  expect(await problems(0, [a1, b1], { testBed: 'North' })).toEqual([
    `A1 is already booked on ${NINE}.`,
    `Test bed North is taken on ${NINE}.`,
  ]);
  expect(await problems(0, [away, b1])).toEqual([`Away is not available on ${NINE}.`]);
  expect(await problems(1, [c1, c2])).toEqual(['C1 and C2 are from the same vendor.']);
  expect(await problems(1, [umts, c2])).toEqual(["The devices share none of the event's technologies."]);
  expect(await problems(1, [a1, c1, b1])).toEqual(['No test in scope applies to these devices together.']);
  await w.change(a1, { parallel: 2 });
  expect(await problems(0, [a1, c2])).toEqual([`These devices already meet on ${NINE}.`]);
  await w.bookAt(0, [a1, b1]);
  await w.change(away, { unavailableSlotIds: [], withdrawn: true });
  expect(await problems(0, [away, c2])).toEqual([
    'Away is withdrawn.',
    `Every test bed is taken on ${NINE}.`,
  ]);
  for (const devices of [
    [a1, c1],
    [a1, a1, b1],
    [a1, b1, c2],
  ])
    expect((await refusal(w.bookAt(1, devices))).status).toBe(422);
  expect((await refusal(w.bookAt(1, [first.alder.ivs, b1]))).status).toBe(404);

  const move = (body) => w.api.moveSession({ sessionId: session.id, body });
  expect((await refusal(move({ testBed: 'South' }))).problems).toEqual([
    `Test bed South is taken on ${NINE}.`,
  ]);
  expect(await move({ slotId: w.slotIds[1] })).toMatchObject({
    slot: { id: w.slotIds[1] },
    testBed: 'North',
  });
  expect((await w.bookAt(0, [c1, await w.psap('birch', 'B2')])).testBed).toBe('North');
});

describe('a double booking', () => {
  beforeEach(() => open());

  test('is refused when acceptances and an organiser race for one PSAP', async () => {
    const a2 = await w.ivs('alder', 'A2');
    for (const slot of [0, 1, 2, 3]) {
      const proposals = [await w.propose(w.alder, slot, [a1, b1]), await w.propose(w.cedar, slot, [c1, b1])];
      const outcomes = await Promise.allSettled([
        ...proposals.map(({ id }) => w.birch.api.acceptSession({ sessionId: id })),
        w.bookAt(slot, [a2, b1]),
      ]);
      expect(outcomes.map(({ reason }) => reason?.status ?? 200).sort()).toEqual([200, 409, 409]);
    }
    expect(await w.sessions({ status: 'confirmed' })).toHaveLength(4);
  });

  test.each([
    ['a PSAP', 'READ COMMITTED'],
    ['a PSAP', 'REPEATABLE READ'],
    ['a test bed', 'READ COMMITTED'],
  ])('of %s is refused by the database to two connections of their own (%s)', async (what, isolation) => {
    const [otherPsap, bed] = what === 'a PSAP' ? [b1, null] : [await w.psap('birch', 'B2'), 'North'];
    const [one, two] = [0, 1].map(() => new Client({ connectionString: w.service.databaseUrl }));
    async function insert(client, devices) {
      const id = key();
      await client.query(
        `INSERT INTO "Session" (id, "eventId", kind, status, "slotId", "testBed") VALUES ($1, $2, 'scheduled', 'confirmed', $3, $4)`,
        [id, w.eventId, w.slotIds[0], bed],
      );
      for (const device of devices)
        await client.query('INSERT INTO "SessionDevice" VALUES ($1, $2)', [id, device.id]);
    }
    try {
      for (const client of [one, two]) {
        await client.connect();
        await client.query(`BEGIN ISOLATION LEVEL ${isolation}`);
      }
      await insert(one, [a1, b1]);
      const second = insert(two, [c1, otherPsap]).catch((error) => error);
      const blockers = 'SELECT FROM unnest(pg_blocking_pids($1))';
      await until(async () => (await one.query(blockers, [two.processID])).rowCount);
      await one.query('COMMIT');
      expect((await second)?.code).toBe('23505');
    } finally {
      await Promise.all([one.end(), two.end()]);
    }
    expect((await w.sessions()).map(w.told)).toEqual(['0 A1+B1']);
  });

  test('is refused by the database when a row is moved onto a full device', async () => {
    await w.change(b1, { parallel: 2 });
    await w.bookAt(0, [a1, b1]);
    await w.bookAt(0, [c1, b1]);
    const third = await w.bookAt(1, [await w.ivs('alder', 'A2'), b1]);
    const move = w.service.db.pool.query('UPDATE "Session" SET "slotId" = $1 WHERE id = $2', [
      w.slotIds[0],
      third.id,
    ]);
    await expect(move).rejects.toThrow(/double booking/);
  });
});

test('the partner finder lists who is free and untested, and nothing of their forms or results', async () => {
  await open({ testBeds: ['North', 'South'], testsInScope: ['TD_BAS_01', 'TD_BAS_17'] });
  const { slotIds, alder, cedar } = w;
  await w.change(a1, { technologies: ['GSM'] });
  await w.psap('alder', 'Own');
  await w.psap('birch', 'Umts', { technologies: ['UMTS'] });
  await w.change(await w.psap('birch', 'Gone'), { withdrawn: true });
  const b2 = await w.psap('birch', 'B2', { unavailableSlotIds: [slotIds[1], slotIds[2]] });
  const c2 = await w.psap('cedar', 'C2');
  const rivals = await w.bookAt(2, [c1, b1]);
  await w.bookAt(0, [a1, b1]);
  await w.reach(1);
  const find = async (query) =>
    (await alder.api.findPartners({ deviceId: a1.id, query })).items.map(
      ({ device, standing, freeSlotIds }) =>
        `${device.name} ${standing} ${freeSlotIds.map((id) => slotIds.indexOf(id))}`,
    );
  // The session with B1 ended without a result.
  expect(await find()).toEqual(['B1 untested 1,3', 'C2 untested 1,2,3', 'B2 untested 3']);
  expect(await find({ slotId: slotIds[2] })).toEqual(['C2 untested 2']);

  const before = await alder.api.findPartners({ deviceId: a1.id });
  await pass(cedar, rivals.id, 'TD_BAS_01');
  await w.birch.api.submitIfs({ deviceId: b1.id, body: { answers: ifs('PSAP', { PSAP_PULL: 'N' }) } });
  expect(await alder.api.findPartners({ deviceId: a1.id })).toEqual(before);
  expect(before.items[0].technologies).toEqual(['GSM']);

  await w.propose(alder, 3, [a1, b2]);
  await pass(alder, (await w.bookAt(1, [a1, b1])).id, 'TD_BAS_17');
  await w.bookAt(2, [a1, c2]);
  expect(await find()).toEqual(['B2 proposed 3']);
  expect(await find({ all: true })).toEqual(['B1 tested 3', 'B2 proposed 3', 'C2 booked 3']);
  await w.bookAt(3, [c1, b1]);
  await w.bookAt(3, [await w.ivs('alder', 'A2'), c2]);
  expect(await find()).toEqual([]);
  await alder.api.submitIfs({ deviceId: a1.id, body: { answers: ifs('IVS', { IVS_NEC: 'N' }) } });
  expect(await find({ all: true })).toEqual(['B2 proposed ', 'C2 booked ']);
});

describe("a company's calendar", () => {
  const subscribe = async (person, company) =>
    (await person.api.createCalendarLink({ companyId: company.id })).url;
  const statusOf = async (url) => (await fetch(url)).status;

  async function read(url) {
    const response = await fetch(url);
    expect(response.headers.get('content-type')).toBe('text/calendar; charset=utf-8');
    const text = await response.text();
    const entries = new ICAL.Component(ICAL.parse(text)).getAllSubcomponents('vevent').map((entry) => {
      const { uid, sequence, summary, location, description, startDate, endDate } = new ICAL.Event(entry);
      const [start, end] = [startDate, endDate].map((time) => time.toJSDate().toISOString());
      return {
        uid,
        sequence,
        summary,
        location,
        description,
        start,
        end,
        status: entry.getFirstPropertyValue('status'),
      };
    });
    return { text, entries };
  }

  test('is right across a daylight-saving change, and follows moves and cancellations', async () => {
    // Berlin's summer time ends in the night to Sunday, 25 October 2099.
    await open({ startsOn: '2099-10-24', endsOn: '2099-10-25', testBeds: ['North'], venue: 'Hall 2' });
    const [saturday, sunday] = [await w.bookAt(0, [a1, b1]), await w.bookAt(4, [a1, b1])];
    await w.bookAt(1, [c1, b1]);
    await w.alder.api.startPractice({ deviceId: a1.id });
    const url = await subscribe(w.alder, w.alder);
    const { entries } = await read(url);
    expect(entries).toMatchObject([
      {
        uid: saturday.id,
        sequence: 0,
        start: '2099-10-24T07:00:00.000Z',
        end: '2099-10-24T09:00:00.000Z',
        summary: 'A1 with B1',
      },
      {
        uid: sunday.id,
        start: '2099-10-25T08:00:00.000Z',
        status: 'CONFIRMED',
        location: 'Test bed North, Hall 2',
      },
    ]);
    await fail(w.alder, saturday.id, 'TD_BAS_01');
    expect((await read(url)).entries).toEqual(entries);

    await w.api.moveSession({ sessionId: saturday.id, body: { slotId: w.slotIds[5] } });
    await w.api.cancelSession({ sessionId: sunday.id });
    const proposal = await w.propose(w.birch, 6, [a1, b1]);
    expect((await read(url)).entries).toMatchObject([
      { uid: sunday.id, sequence: 1, status: 'CANCELLED' },
      { uid: saturday.id, sequence: 1, start: '2099-10-25T10:00:00.000Z' },
      { uid: proposal.id, status: 'TENTATIVE' },
    ]);
  });

  test("keeps users' text as text", async () => {
    const name = `a;b,c\\n "d": END:VEVENT <b>${'Ü€😀'.repeat(15)}`;
    await open({ name, venue: name });
    await w.change(a1, { name });
    await w.bookAt(0, [a1, b1]);
    const { text, entries } = await read(await subscribe(w.alder, w.alder));
    expect(entries).toMatchObject([{ summary: `${name} with B1`, location: name }]);
    expect(entries[0].description).toContain(`IVS: ${name} (Alder)`);
    expect(Math.max(...text.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
    const title = text.replaceAll('\r\n ', '').match(/^X-WR-CALNAME:(.*)$/m)[1];
    expect(title).toContain('Alder at a\\;b\\,c\\\\n "d"');
  });

  test('stops at an address that was replaced or revoked, or whose owner has left', async () => {
    await open();
    const { alder, eventId } = w;
    const companyId = alder.id;
    const tester = await w.addPerson('Alder tester', 'tester', companyId);
    const [old, own, testers] = [
      await subscribe(alder, alder),
      await subscribe(alder, alder),
      await subscribe(tester, alder),
    ];
    expect(await Promise.all([old, own, testers].map(statusOf))).toEqual([404, 200, 200]);
    expect(
      (await refusal(tester.api.revokeCalendarLink({ companyId, query: { everyone: true } }))).status,
    ).toBe(403);
    await alder.api.revokeCalendarLink({ companyId });
    expect(await Promise.all([own, testers].map(statusOf))).toEqual([404, 200]);
    expect(await alder.api.getCalendarLink({ companyId })).toEqual({ createdAt: null });
    await alder.api.revokeCalendarLink({ companyId, query: { everyone: true } });
    expect(await statusOf(testers)).toBe(404);

    const last = await subscribe(tester, alder);
    await alder.api.removeMember({ eventId, userId: tester.me.id });
    expect(await statusOf(last)).toBe(404);
  });
});
