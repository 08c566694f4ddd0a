import { pass, startEvent } from './support/event';
import { anotherEvent } from './support/planning';
import { refusal, until } from './support/service';

let first;
beforeAll(async () => (first = await startEvent()));
afterAll(() => first.stop());

const LOOSE = { pinned: false };
const namesIn = ({ devices }) => devices.map(({ name }) => name).join('+');

test('an organiser drafts and publishes a first schedule, and learns why pairs have no slot', async () => {
  const w = await anotherEvent(first, {
    testBeds: ['North', 'South'],
    testsInScope: ['TD_BAS_01', 'TD_BAS_09'],
  });
  const { eventId } = w;
  await expect(w.generate()).rejects.toThrow('No IVS or PSAP is ready');
  await w.ivs('alder', 'A1', { technologies: ['GSM'] });
  await w.ivs('alder', 'A2', { unavailableSlotIds: w.slotIds.slice(0, 3) });
  const c1 = await w.ivs('cedar', 'C1');
  await w.psap('birch', 'B1', { technologies: ['UMTS'] });
  await w.psap('cedar', 'C2', { unavailableSlotIds: w.slotIds.slice(3) });
  await w.alder.api.createDevice({ companyId: w.alder.id, body: { name: 'Late', role: 'IVS' } });

  const socket = await w.organiser.connect();
  const draft = await w.generate();
  await socket.next(
    'job',
    (job) => job.eventId === eventId && job.state === 'done' && job.result.upperBound === 3,
  );
  expect(draft).toMatchObject({
    pairs: 3,
    upperBound: 3,
    optimal: true,
    changes: { kept: 0, moved: 0, added: 3, dropped: 0 },
    outgrown: [],
    warnings: ['Late has no submitted IFS.'],
  });
  const { items: unpaired } = await w.api.listUnpaired({ eventId });
  expect(unpaired.map(({ ivs, psap, reason }) => `${ivs.name}+${psap.name} ${reason}`)).toEqual([
    'A1+B1 no-shared-technology',
    'A2+C2 no-common-slot',
    'C1+C2 same-vendor',
  ]);
  expect(await w.api.listUnpaired({ eventId, query: { offset: 1, limit: 1 } })).toEqual({
    total: 3,
    items: [unpaired[1]],
  });
  expect(await w.api.listUnpaired({ eventId, query: { ivsId: c1.id } })).toMatchObject({
    total: 1,
    items: [{ message: 'C1 and C2 are of the same vendor.' }],
  });
  expect((await w.alder.api.listSessions({ eventId })).total).toBe(0);

  const lines = await w.lines();
  await w.publish(draft);
  const { items: published } = await w.alder.api.listSessions({ eventId });
  const place = (session) => `${session.id} ${w.told(session)} ${session.testBed}`;
  expect(published.map(place).sort()).toEqual(lines.map(place).sort());
  expect(published.map(namesIn).sort()).toEqual(['A1+C2', 'A2+B1', 'C1+B1']);
  expect(published.every(({ testBed }) => ['North', 'South'].includes(testBed))).toBe(true);
  expect(await w.draft()).toBeNull();
  expect((await refusal(w.publish(draft))).message).toMatch(/no draft/);
  expect((await w.api.listUnpaired({ eventId, query: { limit: 1 } })).total).toBe(3);
});

test('devices whose forms share no test are not paired', async () => {
  const w = await anotherEvent(first, { testsInScope: ['TD_BAS_02', 'TD_BAS_04'] });
  await w.ivs('alder', 'A1', { answers: { IVS_MSD_retransmission: 'N' } });
  await w.ivs('alder', 'A2');
  await w.psap('birch', 'Pull only', { answers: { PSAP_PUSH: 'N' } });
  expect((await w.generate()).pairs).toBe(1);
  expect((await w.api.listUnpaired({ eventId: w.eventId })).items).toMatchObject([
    { reason: 'no-shared-test', message: 'No test applies to both A1 and Pull only.' },
  ]);
});

test('two sessions swap by hand in the draft, and keep their ids when it is published', async () => {
  const w = await anotherEvent(first, { testBeds: ['Only'] });
  const { eventId, slotIds } = w;
  const a1 = await w.ivs('alder', 'A1', { unavailableSlotIds: [slotIds[3]] });
  const [c1, b1] = [await w.ivs('cedar', 'C1'), await w.psap('birch', 'B1')];
  const [one, two] = [await w.bookAt(0, [a1, b1], LOOSE), await w.bookAt(1, [c1, b1], LOOSE)];
  const read = await w.generate();
  expect(read.changes).toEqual({ kept: 2, moved: 0, added: 0, dropped: 0 });
  const move = ({ id }, body) => w.api.moveDraftSession({ eventId, draftSessionId: id, body });

  expect((await refusal(move(one, { slotId: slotIds[1] }))).problems).toEqual([
    'B1 is already booked on Mon 12 Oct 11:00 (Europe/Berlin).',
    'Every test bed is taken on Mon 12 Oct 11:00 (Europe/Berlin).',
  ]);
  expect((await refusal(move(one, { slotId: slotIds[3] }))).problems).toEqual([
    'A1 is not available on Mon 12 Oct 16:00 (Europe/Berlin).',
  ]);
  const add = (ivs, slot) =>
    w.api.addDraftSession({ eventId, body: { ivsId: ivs.id, psapId: b1.id, slotId: slotIds[slot] } });
  expect((await refusal(add(a1, 2))).problems[0]).toMatch(/already have a session on Mon 12 Oct 09:00/);
  expect((await refusal(add(b1, 2))).status).toBe(422);

  expect(await w.api.removeDraftSession({ eventId, draftSessionId: two.id })).toMatchObject({
    pairs: 1,
    optimal: false,
  });
  expect((await w.api.listUnpaired({ eventId })).items).toMatchObject([{ reason: 'not-placed' }]);
  await move(one, { slotId: slotIds[1], pinned: true });
  expect((await add(c1, 0)).changes).toEqual({ kept: 0, moved: 2, added: 0, dropped: 0 });
  expect((await w.lines({ deviceId: a1.id }))[0].from).toMatchObject({
    slot: { id: slotIds[0] },
    testBed: 'Only',
  });
  expect((await refusal(w.publish(read))).message).toMatch(/changed since you read it/);

  const socket = await w.alder.admin.connect();
  await socket.join(`session:${one.id}`);
  await w.publish();
  await socket.next('session', ({ action }) => action === 'session.moved');
  expect(await w.sessions()).toMatchObject([
    { id: two.id, slot: { id: slotIds[0] }, testBed: 'Only', pinned: false },
    { id: one.id, slot: { id: slotIds[1] }, testBed: 'Only', pinned: true },
  ]);
  const rows = await w.service.db.session.findMany({ where: { eventId }, include: { bookings: true } });
  for (const { sequence, slotId, bookings } of rows)
    expect([sequence, ...bookings.map((booking) => booking.slotId)]).toEqual([1, slotId, slotId]);
  expect((await w.api.getSessionAudit({ sessionId: one.id })).items[0]).toMatchObject({
    action: 'session.moved',
    author: 'Organiser',
  });
});

test("a draft's pins outlast generating it again, unless a vendor has taken the slot", async () => {
  const w = await anotherEvent(first);
  const { eventId, slotIds } = w;
  const [a1, c1, b1] = [await w.ivs('alder', 'A1'), await w.ivs('cedar', 'C1'), await w.psap('birch', 'B1')];
  await w.psap('birch', 'B2');
  await w.generate();
  for (const { id } of await w.lines()) await w.api.removeDraftSession({ eventId, draftSessionId: id });
  for (const [ivs, slotId] of [
    [a1, slotIds[3]],
    [c1, slotIds[2]],
  ])
    await w.api.addDraftSession({ eventId, body: { ivsId: ivs.id, psapId: b1.id, slotId, pinned: true } });
  const simulator = (await w.api.listDevices({ eventId, query: { role: 'PSAP' } })).items.find(
    (of) => !of.company,
  );
  await w.propose(w.cedar, 2, [c1, simulator]);

  expect(await w.generate()).toMatchObject({ pairs: 4, outgrown: [] });
  expect((await w.lines({ change: 'added' })).filter(({ pinned }) => pinned).map(w.told)).toEqual([
    '3 A1+B1',
  ]);
  await w.api.discardDraft({ eventId });
  expect(await w.draft()).toBeNull();
});

test('a replan after a no-show leaves the past, results, pins and own pairings alone', async () => {
  const w = await anotherEvent(first, { endsOn: '2099-10-13' });
  const { eventId, slotIds } = w;
  const ivs = [];
  for (let n = 0; n < 8; n++) ivs.push(await w.ivs('alder', `A${n}`));
  const b = await w.psap('birch', 'B');
  const booked = [];
  for (const n of [0, 1, 2, 3, 4]) booked.push(await w.bookAt(n, [ivs[n], b], { pinned: n === 3 }));
  await w.birch.api.acceptSession({ sessionId: (await w.propose(w.alder, 5, [ivs[5], b])).id });
  const displaced = await w.bookAt(6, [ivs[6], b], LOOSE);
  const gone = await w.bookAt(7, [ivs[7], b], LOOSE);
  // A0 met B, A1 did not turn up, A2 is at the bench, and A4 began early.
  await pass(w.alder, booked[0].id, 'TD_BAS_01');
  await pass(w.alder, booked[4].id, 'TD_BAS_01');
  await w.reach(2);
  for (const n of [3, 4, 7]) await w.change(ivs[n], { withdrawn: true });
  await w.change(ivs[6], { unavailableSlotIds: [slotIds[6]] });
  const untouched = () =>
    w.service.db.session.findMany({
      where: { eventId, slotId: { in: slotIds.slice(0, 6) } },
      orderBy: { id: 'asc' },
    });
  const before = await untouched();

  expect((await w.generate({ replanMissed: false })).changes).toMatchObject({ added: 0, moved: 1 });
  const draft = await w.generate();
  expect((await w.lines()).map((line) => `${w.told(line)} ${line.change} ${line.fixed}`)).toEqual([
    '0 A0+B kept past',
    '1 A1+B kept past',
    '2 A2+B kept past',
    '3 A3+B kept pinned',
    '4 A4+B kept results',
    '5 A5+B kept paired',
    '6 A1+B added null',
    '7 A6+B moved null',
    '7 A7+B dropped null',
  ]);
  expect(draft).toMatchObject({
    pairs: 7,
    upperBound: 7,
    warnings: [expect.stringMatching(/^A3 with B: A3 is withdrawn/)],
  });
  const remove = w.api.removeDraftSession({ eventId, draftSessionId: booked[4].id });
  expect((await refusal(remove)).problems).toEqual(['It holds results.']);
  const back = w.api.moveDraftSession({
    eventId,
    draftSessionId: displaced.id,
    body: { slotId: slotIds[1] },
  });
  expect((await refusal(back)).problems).toContainEqual(expect.stringMatching(/has begun/));

  await w.publish(draft);
  expect(await untouched()).toEqual(before);
  expect(await w.sessions({ slotId: slotIds[7] })).toMatchObject([{ id: displaced.id }]);
  expect(await w.sessions({ status: 'cancelled' })).toMatchObject([{ id: gone.id }]);
});

test('the slot under way can be replanned if the organiser names it, and one that is over cannot', async () => {
  const w = await anotherEvent(first);
  const [a1, c1, b1] = [await w.ivs('alder', 'A1'), await w.ivs('cedar', 'C1'), await w.psap('birch', 'B1')];
  await w.bookAt(1, [a1, b1], LOOSE);
  await w.reach(1);
  await w.change(a1, { withdrawn: true });
  await w.change(c1, { unavailableSlotIds: w.slotIds.slice(2) });
  expect((await refusal(w.generate({ fromSlotId: w.slotIds[0] }))).message).toMatch(/over/);
  await w.publish(await w.generate({ fromSlotId: w.slotIds[1] }));
  expect((await w.sessions()).map(w.told)).toEqual(['1 C1+B1']);
});

describe('a draft that moves A1 to slot 1 and adds C1 in slot 0 is refused whole', () => {
  let w, a1, c1, b1, session, draft;
  beforeAll(async () => {
    w = await anotherEvent(first);
    [a1, c1, b1] = [await w.ivs('alder', 'A1'), await w.ivs('cedar', 'C1'), await w.psap('birch', 'B1')];
    session = await w.bookAt(0, [a1, b1], LOOSE);
    await w.change(c1, { unavailableSlotIds: w.slotIds.slice(1) });
    await w.change(b1, { unavailableSlotIds: w.slotIds.slice(2) });
    draft = await w.generate();
    expect((await w.lines()).map(w.told)).toEqual(['0 C1+B1', '1 A1+B1']);
  });

  async function expectRefused(reason) {
    const before = await w.sessions();
    const { status, problems } = await refusal(w.publish(draft));
    expect([status, problems]).toEqual([409, expect.arrayContaining([expect.stringMatching(reason)])]);
    expect((await w.draft()).outgrown).toEqual(problems);
    expect(await w.sessions()).toEqual(before);
  }

  test('once a device has left', async () => {
    await w.change(c1, { withdrawn: true });
    await expectRefused('C1 with B1: C1 is withdrawn.');
    await w.change(c1, { withdrawn: false });
    expect((await w.draft()).outgrown).toEqual([]);
  });

  test('once vendors have taken the slot', async () => {
    const { id: sessionId } = await w.propose(w.alder, 1, [a1, b1]);
    expect((await w.draft()).outgrown).toEqual([]);
    await w.birch.api.acceptSession({ sessionId });
    await expectRefused('B1 is already booked on Mon 12 Oct 11:00');
    await w.birch.api.cancelSession({ sessionId });
  });

  test('once a device has joined', async () => {
    const late = await w.ivs('alder', 'Late');
    await expectRefused('Late has joined');
    await w.change(late, { withdrawn: true });
  });

  test('once the event has test beds', async () => {
    await w.api.updateEvent({ eventId: w.eventId, body: { testBeds: ['North'] } });
    await expectRefused('It has no test bed');
    await w.api.updateEvent({ eventId: w.eventId, body: { testBeds: [] } });
  });

  test('once the session was pinned by hand', async () => {
    await w.api.moveSession({ sessionId: session.id, body: { pinned: true } });
    await expectRefused('A1 with B1: the session was changed by hand');
  });

  test('once the session holds results', async () => {
    await pass(w.alder, session.id, 'TD_BAS_01');
    await expectRefused('A1 with B1: the session now holds results');
  });

  test('once the slot has begun', async () => {
    await w.reach(0);
    await expectRefused('has begun');
  });
});

test('idle devices get a simulator, which gives way to a partner and to a replan', async () => {
  const w = await anotherEvent(first, { testBeds: ['Only'] });
  const { eventId, slotIds } = w;
  const a1 = await w.ivs('alder', 'A1');
  const b1 = await w.psap('birch', 'B1', { unavailableSlotIds: [slotIds[3]] });
  await w.bookAt(0, [a1, b1]);
  const draft = await w.generate({ simulators: true });
  expect(draft.fillers).toEqual({ kept: 0, moved: 0, added: 5, dropped: 0 });
  const twice = await Promise.allSettled([w.publish(draft), w.publish(draft)]);
  expect(twice.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  const schedule = async () =>
    (await w.sessions())
      .filter(({ slot }) => slot)
      .map(w.told)
      .sort();
  expect(await schedule()).toEqual([
    '0 A1+B1',
    '1 A1+Simulated PSAP',
    '1 Simulated IVS+B1',
    '2 A1+Simulated PSAP',
    '2 Simulated IVS+B1',
    '3 A1+Simulated PSAP',
  ]);
  const { items: partners } = await w.alder.api.findPartners({ deviceId: a1.id, query: { all: true } });
  expect(partners[0].freeSlotIds).toEqual(slotIds.slice(1, 3));

  const [ranEarly] = await w.sessions({ deviceId: a1.id, slotId: slotIds[1] });
  expect(ranEarly).toMatchObject({ filler: true, testBed: null });
  await pass(w.alder, ranEarly.id, 'TD_BAS_01');
  const proposal = await w.propose(w.alder, 1, [a1, b1]);
  expect(await w.sessions({ slotId: slotIds[1], status: 'confirmed' })).toHaveLength(2);
  await w.birch.api.acceptSession({ sessionId: proposal.id });
  expect((await w.sessions({ slotId: slotIds[1] })).map(w.told)).toEqual(['1 A1+B1']);
  expect((await w.sessions()).find(({ id }) => id === ranEarly.id)).toMatchObject({
    slot: null,
    results: { verdicts: { OK: 1 } },
  });

  await w.ivs('cedar', 'C1', { unavailableSlotIds: [slotIds[0], slotIds[1], slotIds[3]] });
  const replan = await w.generate({ simulators: true });
  expect(replan.fillers).toEqual({ kept: 2, moved: 0, added: 0, dropped: 1 });
  await w.publish(replan);
  expect(await schedule()).toEqual([
    '0 A1+B1',
    '1 A1+B1',
    '2 A1+Simulated PSAP',
    '2 C1+B1',
    '3 A1+Simulated PSAP',
  ]);

  const [unwanted] = await w.sessions({ slotId: slotIds[3] });
  expect((await w.alder.api.cancelSession({ sessionId: unwanted.id })).status).toBe('cancelled');
  expect((await w.api.getEventAudit({ eventId })).items.map(({ action }) => action)).toContain(
    'session.gave-way',
  );
});

test('one draft is made at a time, and a job that is stopped leaves none', async () => {
  const { eventId, organiser, service } = first;
  const { api } = organiser;
  await service.db.$transaction(async (tx) => {
    // Holds the job at its first read.
    await tx.$executeRaw`LOCK "SessionDevice"`;
    const job = await api.generateDraft({ eventId, body: {} });
    await until(async () => (await api.getDraft({ eventId })).job.message === 'Looking for a first plan');
    expect((await refusal(api.generateDraft({ eventId, body: {} }))).message).toMatch(/being made already/);
    await api.cancelJob({ jobId: job.id });
  });
  await organiser.finished(await api.generateDraft({ eventId, body: { priority: 'stability' } }));
  const { items } = await api.getEventAudit({ eventId });
  expect(items.filter(({ action }) => action === 'draft.generated')).toMatchObject([
    { detail: { priority: 'stability' } },
  ]);
});
