import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createClient, routes, urlOf } from '#contract';
import { EVERYONE, MEMBERS, SESSION_PARTIES } from './access/audiences';
import { EVENT, fail, openEvent, pass, startEvent } from './support/event';
import { key, refusal, until } from './support/service';

const tables = readdirSync(join(__dirname, 'access')).filter((file) => file.endsWith('.table.ts'));
const table = Object.assign({}, ...tables.map((file) => jest.requireActual(`./access/${file}`).table));

/** Planted in everything that belongs to the session's parties alone. */
const SECRET = 'trade-secret';

let world;

beforeAll(async () => {
  const first = await startEvent();
  const administrator = first.organiser;
  const organiser = await first.addPerson('Second organiser', 'organiser');
  const stranger = await first.addPerson('Stranger', 'organiser');
  await stranger.api.createEvent({ body: { ...EVENT, name: 'Another event' } });
  await administrator.api.removeMember({ eventId: first.eventId, userId: stranger.me.id });
  await organiser.api.removeMember({ eventId: first.eventId, userId: administrator.me.id });

  const made = await openEvent(first.service, organiser);
  const [alder, birch, cedar] = await Promise.all(
    ['Alder Two', 'Birch Two', 'Cedar Two'].map(made.addCompany),
  );
  alder.ivs = await made.addDevice(alder, 'IVS', {
    software: SECRET,
    sipAddress: `sip:${SECRET}@alder.example`,
  });
  birch.psap = await made.addDevice(birch, 'PSAP', { hardware: SECRET });
  cedar.ivs = await made.addDevice(cedar, 'IVS');
  cedar.psap = await made.addDevice(cedar, 'PSAP');
  const sessionId = await made.book(alder.ivs, birch.psap);
  // The rival has a session with the same PSAP's company, and so a foot in the door.
  birch.otherPsap = await made.addDevice(birch, 'PSAP', { name: 'Birch second PSAP' });
  const rivalSessionId = await made.book(cedar.ivs, birch.otherPsap);
  await pass(cedar, rivalSessionId, 'TD_BAS_01');

  await fail(alder, sessionId, 'TD_BAS_01', { comment: SECRET });
  await alder.api.addComment({ sessionId, body: { key: key(), text: SECRET } });
  const attachment = await alder.api.addAttachment({
    sessionId,
    query: { name: `${SECRET}.txt` },
    file: Buffer.from(SECRET),
  });
  const job = await first.service.db.job.create({
    data: {
      kind: 'none',
      eventId: made.eventId,
      sessionId,
      userId: alder.admin.me.id,
      state: 'failed',
      input: {},
      message: SECRET,
    },
  });

  const people = {
    nobody: first.service.visitor(),
    stranger,
    observer: await made.addPerson('Observer', 'observer'),
    rival: cedar.admin,
    partner: birch.admin,
    tester: await made.addPerson('Alder tester', 'tester', alder.id),
    companyAdmin: alder.admin,
    organiser,
    administrator,
  };
  world = {
    ...made,
    alder,
    birch,
    cedar,
    people,
    sessionId,
    rivalSessionId,
    attachmentId: attachment.id,
    jobId: job.id,
    stop: first.stop,
  };
});

afterAll(() => world.stop());

async function call(name, person, overrides) {
  const { eventId, sessionId, jobId, alder } = world;
  const request = {
    eventId,
    sessionId,
    jobId,
    companyId: alder.id,
    deviceId: alder.ivs.id,
    technology: 'GSM',
    testId: 'TD_BAS_01',
    ...overrides,
  };
  const { method, body } = routes[name];
  const response = await person.fetch(world.service.url + urlOf(name, request), {
    method,
    headers: { 'content-type': 'application/json', 'x-csrf-token': person.me?.csrfToken ?? '' },
    // Unless a row gives one, a body that no schema takes: who is let in gets a 400 and changes nothing.
    body: body ? JSON.stringify(request.body ?? 'invalid') : undefined,
  });
  return { status: response.status, text: await response.text() };
}

test('every route that the server answers is in the table', () => {
  const served = world.service.app
    .getHttpAdapter()
    .getInstance()
    .router.stack.flatMap(({ route }) =>
      route ? Object.keys(route.methods).map((method) => `${method.toUpperCase()} ${route.path}`) : [],
    );
  const walked = Object.keys(table).map((name) => `${routes[name].method} ${routes[name].path}`);
  expect(walked.sort()).toEqual(served.sort());
  expect(Object.keys(table).sort()).toEqual(Object.keys(routes).sort());
});

test.each(Object.keys(table))('%s admits exactly those in the table', async (name) => {
  const row = table[name];
  const admitted = [];
  for (const who of EVERYONE) {
    const person = world.people[who];
    const { status, text } = await call(name, person, await row.request?.(world, person));
    expect([who, status < 500]).toEqual([who, true]);
    if (![401, 403, 404].includes(status)) admitted.push(who);
    if (!SESSION_PARTIES.includes(who)) expect([who, text.includes(SECRET)]).toEqual([who, false]);
    if (row.endsSignIn && person.me) await person.signIn(person.me.email);
  }
  expect(admitted.sort()).toEqual([...row.allow].sort());
});

test.each([
  ['session', () => world.sessionId, SESSION_PARTIES],
  ['event', () => world.eventId, MEMBERS],
  ['user', () => world.people.tester.me.id, []],
  ['credential', () => world.people.tester.me.id, []],
])('a %s room admits exactly its audience', async (kind, id, audience) => {
  const admitted = [];
  for (const who of EVERYONE) {
    const socket = await world.people[who].connect().catch(() => null);
    expect([who, socket !== null]).toEqual([who, who !== 'nobody']);
    if (await socket?.join(`${kind}:${id()}`)) admitted.push(who);
    socket?.close();
  }
  expect(admitted.sort()).toEqual([...audience].sort());
});

test("a rival's socket hears that results changed, and nothing of them", async () => {
  const { eventId, sessionId, people, alder } = world;
  const socket = await people.rival.connect();
  await socket.join(`event:${eventId}`);
  await socket.join(`session:${sessionId}`);
  await pass(alder, sessionId, 'TD_BAS_03');
  await socket.next('event', ({ topic }) => topic === 'results');
  // The rival's own recording, from the table of routes, may still be in the queue.
  const isOwnJob = ({ name, message }) =>
    name === 'job' && message.kind === 'analyze-recording' && !message.sessionId;
  for (const { message } of socket.heard.filter(isOwnJob))
    await people.rival.api.getJob({ jobId: message.id });
  for (const heard of socket.heard.filter((heard) => !isOwnJob(heard)))
    expect(heard).toEqual({ name: 'event', message: { eventId, topic: expect.any(String) } });
});

test('a rival sees a session on the schedule, without its results, and cannot filter for them', async () => {
  const { eventId, sessionId, rivalSessionId, people } = world;
  const { items } = await people.rival.api.listSessions({ eventId });
  expect(items.find(({ id }) => id === sessionId).results).toBeNull();
  expect(items.find(({ id }) => id === rivalSessionId).results.verdicts.OK).toBe(1);
  const open = await people.rival.api.listSessions({ eventId, query: { review: 'open' } });
  expect(open.items.map(({ id }) => id)).toEqual([rivalSessionId]);
});

test("a rival cannot fetch a session's file through a session of its own", async () => {
  const download = world.cedar.api.downloadAttachment({
    sessionId: world.rivalSessionId,
    attachmentId: world.attachmentId,
  });
  expect((await refusal(download)).status).toBe(404);
});

test("proposing a session opens nothing of the other side's device, on any route", async () => {
  const { eventId, alder, cedar, slots } = world;
  const { id: sessionId } = await cedar.api.proposeSession({
    eventId,
    body: { deviceIds: [alder.ivs.id, cedar.psap.id], slotId: slots.at(-2).id },
  });
  expect(await cedar.api.getSession({ sessionId })).toMatchObject({ revisions: [], sheets: [] });
  const reads = Object.keys(routes).filter(
    (name) => routes[name].method === 'GET' && routes[name].path.includes(':sessionId'),
  );
  for (const name of reads) {
    const { text } = await call(name, cedar.admin, { sessionId, query: { format: 'json' } });
    expect([name, text.includes(SECRET), text.includes('IVS_speech')]).toEqual([name, false, false]);
  }
});

test('practice is hidden even from the organiser', async () => {
  const { eventId, alder, organiser } = world;
  const { id: sessionId } = await alder.api.startPractice({ deviceId: alder.ivs.id });
  await pass(alder, sessionId, 'TD_BAS_01');
  expect((await refusal(organiser.api.getSession({ sessionId }))).status).toBe(404);
  const seen = [
    await organiser.api.listSessions({ eventId }),
    await organiser.api.getEventAudit({ eventId, query: { limit: 500 } }),
  ];
  expect(JSON.stringify(seen)).not.toContain(sessionId);
  expect(JSON.stringify(await alder.api.listSessions({ eventId }))).toContain(sessionId);
});

test('removing a person ends their sockets, and their cookie and token no longer reach the event', async () => {
  const { eventId, sessionId, alder } = world;
  const leaver = await world.addPerson('Leaver', 'tester', alder.id);
  const { secret: token } = await leaver.api.createToken({ body: { name: 'rig' } });
  const sockets = [await leaver.connect(), await leaver.connect({ token })];
  for (const socket of sockets) expect(await socket.join(`session:${sessionId}`)).toBe(true);

  await alder.api.removeMember({ eventId, userId: leaver.me.id });
  await until(() => sockets.every((socket) => socket.disconnected));
  for (const api of [leaver.api, createClient({ baseUrl: world.service.url, token })]) {
    expect((await refusal(api.getSession({ sessionId }))).status).toBe(404);
  }
  expect(await (await leaver.connect()).join(`session:${sessionId}`)).toBe(false);
});
