import { catalogFor, currentCatalog, findTest } from '#catalog';
import { catalogHash } from '#forms';
import { approve, ifs, openEvent, pass, record, startEvent } from './support/event';
import { key, refusal } from './support/service';

const [FIRST, SECOND] = [catalogFor('ts103428-1.2.1'), currentCatalog].map(catalogHash);
const step = (number, result) => ({ type: 'step', step: number, result });

let first;
beforeAll(async () => (first = await startEvent()));
afterAll(() => first.stop());

let events = 0;
async function freshEvent(settings) {
  const w = await openEvent(first.service, first.organiser, settings);
  const { eventId } = w;
  const { api } = w.organiser;
  const [alder, birch] = await Promise.all([`Alder ${++events}`, `Birch ${events}`].map(w.addCompany));
  const [ivs, psap] = [await w.addDevice(alder, 'IVS'), await w.addDevice(birch, 'PSAP')];
  const inForce = async () => (await api.getEvent({ eventId })).catalogs.map(({ hash }) => hash);
  return {
    ...w,
    ...{ api, alder, birch, ivs, psap },
    meet: () => w.book(ivs, psap),
    upload: (document) => api.uploadCatalog({ eventId, file: Buffer.from(JSON.stringify(document)) }),
    revise: async (test) => api.reviseCatalog({ eventId, hash: (await inForce())[0], body: { test } }),
    async moveTo(...hashes) {
      const body = {
        catalogs: hashes.map((hash) => ({ hash })),
        replaces: await inForce(),
        note: 'As agreed',
      };
      return api.setCatalogs({ eventId, body });
    },
  };
}

const entryOf = async (who, sessionId, testId) =>
  (await who.api.getSession({ sessionId })).sheets[0].tests.find((test) => test.testId === testId);

function shortened(id) {
  const test = findTest(currentCatalog, id);
  return { ...test, steps: test.steps.slice(0, 2) };
}

const satellite = () => ({
  ...{
    format: 'ecall-interop-catalog',
    formatVersion: 1,
    name: 'sat',
    version: 'sat-1',
    standard: 'Satellite trial',
  },
  technologies: [{ id: 'SAT', title: 'Satellite' }],
  groups: [{ id: 'core', title: 'Core' }],
  ifsItems: [
    { id: 'dish', role: 'IVS', number: 1, status: 'o', title: 'Has a dish' },
    { id: 'relay', role: 'PSAP', number: 1, status: 'o', title: 'Has a relay' },
  ],
  tests: [
    {
      id: 'S-1.1',
      group: 'core',
      title: 'Link',
      applicability: ['dish OR relay'],
      steps: [{ number: 1, type: 'verify', side: 'both', text: 'It links.' }],
    },
  ],
});

test('moving an event on changes no verdict, and the next attempt follows the new rule', async () => {
  const w = await freshEvent({ timers: { T5: 2 } });
  const { eventId, alder, api } = w;
  await w.moveTo(FIRST);
  const sessionId = await w.meet();
  const failCheck = async () => {
    for (const [index, result] of ['done', 'pass', 'pass', 'pass'].entries())
      await record(alder, sessionId, 'TD_BAS_15', step(index + 1, result));
    return record(alder, sessionId, 'TD_BAS_15', step(5, 'fail'), { comment: 'Garbled' });
  };
  expect((await failCheck()).verdict).toBe('OK');

  const preview = await api.previewCatalogs({ eventId, body: { catalogs: [{ hash: SECOND }] } });
  expect(preview.differences).toContainEqual({
    kind: 'test',
    id: 'TD_BAS_15',
    change: 'changed',
    parts: ['step 5'],
  });
  expect(preview).toMatchObject({
    runsKept: { finished: 1, underWay: 0 },
    sessions: { following: 1, kept: 0 },
  });
  expect((await api.getEvent({ eventId })).catalogVersion).toBe('ts103428-1.2.1');

  const { version } = await alder.api.getSession({ sessionId });
  expect(await w.moveTo(SECOND)).toMatchObject({ catalogVersion: currentCatalog.version, timers: { T5: 2 } });
  expect((await refusal(alder.api.approveSession({ sessionId, body: { version } }))).status).toBe(409);
  const address = { sessionId, technology: 'GSM', testId: 'TD_BAS_15' };
  await alder.api.rerun({ ...address, body: { attempt: 2 } });
  await failCheck();
  expect(await alder.api.listRuns(address)).toMatchObject([
    { verdict: 'OK', catalogHash: FIRST, findings: [{ step: 5 }] },
    { verdict: 'NO', catalogHash: SECOND },
  ]);
  expect((await alder.api.listCatalogChanges({ eventId })).items[0]).toMatchObject({
    from: 'ts103428-1.2.1',
    to: currentCatalog.version,
    note: 'As agreed',
    differences: preview.differences,
  });
});

test('a run under way keeps its steps, and an approved session its sheets', async () => {
  const w = await freshEvent();
  const [open, approved] = [await w.meet(), await w.meet()];
  await record(w.alder, open, 'TD_BAS_03', step(1, 'done'));
  await pass(w.alder, approved, 'TD_BAS_01');
  const before = await approve(approved, w.alder, w.birch);

  await w.moveTo((await w.revise(shortened('TD_BAS_03'))).hash);
  await w.moveTo((await w.revise({ ...shortened('TD_BAS_10'), id: 'X_1' })).hash);

  expect(await record(w.alder, open, 'TD_BAS_03', step(2, 'pass'))).toMatchObject({
    verdict: null,
    currentStep: 3,
  });
  expect((await pass(w.alder, open, 'TD_BAS_03', { technology: 'UMTS' })).steps).toHaveLength(2);
  expect(await entryOf(w.alder, open, 'X_1')).toMatchObject({ applicable: true });
  expect(await w.alder.api.getSession({ sessionId: approved })).toEqual(before);
});

test('a result for steps that have just been changed is refused, and one for another test is not', async () => {
  const w = await freshEvent();
  const sessionId = await w.meet();
  await w.moveTo((await w.revise(shortened('TD_BAS_03'))).hash);
  expect((await refusal(pass(w.alder, sessionId, 'TD_BAS_03', { catalogHash: SECOND }))).message).toMatch(
    /has changed TD_BAS_03/,
  );
  expect((await entryOf(w.alder, sessionId, 'TD_BAS_03')).run).toBeNull();
  expect((await pass(w.alder, sessionId, 'TD_BAS_04', { catalogHash: SECOND })).verdict).toBe('OK');
});

test('an attempt with calls but no entry takes the steps that its sheet shows', async () => {
  const w = await freshEvent();
  const [sessionId, testId] = [await w.meet(), 'TD_PER_PSAP_02'];
  const address = { sessionId, technology: 'GSM', testId };
  await record(w.alder, sessionId, testId, { type: 'close', verdict: 'OT', reason: '' });
  await w.alder.api.rerun({ ...address, body: { attempt: 2 } });
  const call = { kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 4 };
  await w.alder.api.addCall({ ...address, body: { key: key(), testId, attempt: 2, ...call } });
  const { hash } = await w.revise({ ...findTest(currentCatalog, testId), title: 'Reworded' });
  await w.moveTo(hash);
  const run = await record(w.alder, sessionId, testId, step(1, 'done'), { catalogHash: hash });
  expect(run).toMatchObject({ attempt: 2, catalogHash: hash });
});

test("of two organisers' corrections the second is refused, and a repeat changes nothing", async () => {
  const w = await freshEvent();
  const { eventId, api } = w;
  const [a, b] = [await w.revise(shortened('TD_BAS_03')), await w.revise(shortened('TD_BAS_04'))];
  const put = ({ hash }) => api.setCatalogs({ eventId, body: { catalogs: [{ hash }], replaces: [SECOND] } });
  await Promise.all([put(a), put(a)]);
  expect((await refusal(put(b))).status).toBe(409);
  expect((await api.listCatalogChanges({ eventId })).total).toBe(1);
  // Both were made from one revision, so both were given the next number.
  expect((await refusal(w.moveTo(b.hash))).message).toMatch(/has had another/);
  const again = await w.upload(await api.getCatalog({ eventId, hash: b.hash }));
  expect((await w.moveTo(again.hash)).catalogVersion).toBe(`${currentCatalog.version}+2`);
});

test('a result stays on its sheet when its test and technology leave the event', async () => {
  const w = await freshEvent();
  const sessionId = await w.meet();
  await pass(w.alder, sessionId, 'TD_BAS_01');
  const { hash } = await w.upload(satellite());
  const preview = await w.api.previewCatalogs({ eventId: w.eventId, body: { catalogs: [{ hash }] } });
  expect(preview.devices.map(({ unanswered, noTechnology }) => [unanswered, noTechnology])).toEqual([
    [['dish'], true],
    [['relay'], true],
  ]);
  await w.moveTo(hash);

  expect((await w.alder.api.getSession({ sessionId })).sheets).toMatchObject([
    { technology: 'GSM', tests: [{ testId: 'TD_BAS_01', applicable: false, run: { verdict: 'OK' } }] },
  ]);
  await w.alder.api.addComment({
    sessionId,
    body: { key: key(), text: 'Kept', technology: 'GSM', testId: 'TD_BAS_01' },
  });
  expect((await approve(sessionId, w.alder, w.birch)).review).toBe('approved');
});

test('two catalogues share an event, each for its own technologies and with its own IFS items', async () => {
  const w = await freshEvent();
  const { hash } = await w.upload(satellite());
  expect((await refusal(w.moveTo(FIRST, SECOND))).problems).toContainEqual(
    expect.stringMatching(/GSM is given to two/),
  );
  expect((await w.moveTo(SECOND, hash)).technologies).toEqual(['GSM', 'UMTS', 'SAT']);

  const ivs = await w.addDevice(w.alder, 'IVS', {
    name: 'Both',
    technologies: ['SAT', 'GSM'],
    answers: { dish: 'N' },
  });
  const psap = await w.addDevice(w.birch, 'PSAP', { name: 'Both', answers: { relay: 'Y' } });
  const sessionId = await w.book(ivs, psap);
  const { sheets } = await w.alder.api.getSession({ sessionId });
  expect(sheets.map(({ technology, tests }) => [technology, tests.length])).toEqual([
    ['GSM', 33],
    ['SAT', 1],
  ]);
  expect((await pass(w.alder, sessionId, 'S-1.1', { technology: 'SAT' })).verdict).toBe('OK');
  expect((await refusal(pass(w.alder, sessionId, 'S-1.1'))).status).toBe(404);
  // A device of the other technologies is asked nothing new.
  await w.alder.api.submitIfs({ deviceId: w.ivs.id, body: { answers: ifs('IVS') } });
  expect(
    (await refusal(w.addDevice(w.alder, 'IVS', { name: 'Odd', technologies: ['LTE'] }))).message,
  ).toMatch(/no technology LTE/);
});

test('a pair that meets an OR on neither form is not offered', async () => {
  const w = await freshEvent();
  await w.moveTo((await w.upload(satellite())).hash);
  const add = async (company, role, answers) => {
    const { id } = await company.api.createDevice({
      companyId: company.id,
      body: { name: JSON.stringify(answers), role },
    });
    await company.api.submitIfs({ deviceId: id, body: { answers } });
    return id;
  };
  const deviceId = await add(w.alder, 'IVS', { dish: 'N' });
  await add(w.birch, 'PSAP', { relay: 'N' });
  const withRelay = await add(w.birch, 'PSAP', { relay: 'Y' });
  expect((await w.alder.api.findPartners({ deviceId })).items.map(({ device }) => device.id)).toEqual([
    withRelay,
  ]);
});

test("an organiser's catalogue is for that event and its copies, and is never changed", async () => {
  const w = await freshEvent();
  const { hash } = await w.upload(satellite());
  const elsewhere = { eventId: first.eventId, hash };
  expect((await refusal(first.alder.api.getCatalog(elsewhere))).status).toBe(404);
  const body = { catalogs: [{ hash }], replaces: [SECOND] };
  expect((await refusal(first.organiser.api.setCatalogs({ ...elsewhere, body }))).status).toBe(404);
  await expect(
    first.service.db.catalog.update({ where: { hash }, data: { document: {} } }),
  ).rejects.toThrow();

  await w.moveTo(FIRST, hash);
  const copy = await w.api.copyEvent({ eventId: w.eventId, body: { name: 'Next', startsOn: '2100-10-12' } });
  expect(copy.catalogs.map((use) => use.hash)).toEqual([SECOND, hash]);
  expect(catalogHash(await w.api.getCatalog({ eventId: copy.id, hash }))).toBe(hash);
});

test('a test that turns out to need a person gets no verdict, and the others are still played', async () => {
  const w = await freshEvent();
  const odd = shortened('TD_BAS_10');
  odd.steps[0] = { ...odd.steps[0], side: 'PSAP', action: { do: 'request-msd' } };
  for (const id of ['X_1', 'X_2']) await w.moveTo((await w.revise({ ...odd, id })).hash);
  const ivs = await w.addDevice(w.alder, 'IVS', { name: 'Simulated', simulated: true });
  const { id: sessionId } = await w.alder.api.startPractice({ deviceId: ivs.id });
  const body = { key: key(), testIds: ['X_1', 'X_2', 'TD_BAS_10'], channel: 'g711' };
  const job = await w.alder.admin.finished(
    await w.alder.api.simulate({ sessionId, technology: 'GSM', body }),
  );
  expect(job).toMatchObject({ state: 'failed', message: expect.stringMatching(/X_1 needs a person/) });
  expect(await first.service.db.run.findMany({ where: { sessionId } })).toMatchObject([
    { testId: 'TD_BAS_10', verdict: 'OK' },
  ]);
});

test('a bad catalogue is refused with each fault and its place', async () => {
  const w = await freshEvent();
  const bad = satellite();
  Object.assign(bad.tests[0], { group: 'none', applicability: ['sail'] });
  const { status, problems } = await refusal(w.upload(bad));
  expect([status, problems]).toEqual([
    422,
    [expect.stringMatching(/S-1.1, group/), expect.stringMatching(/S-1.1, applicability.*sail/)],
  ]);
});

test('a series of parallel calls cannot be passed by hand without calls, or against them', async () => {
  const w = await freshEvent();
  const sessionId = await w.meet();
  const testId = 'TD_PER_PSAP_01';
  const call = (msd) =>
    w.alder.api.addCall({
      sessionId,
      technology: 'GSM',
      body: { key: key(), testId, kind: 'ecall', established: true, voice: true, msd, blockedSeconds: 4 },
    });
  expect((await refusal(pass(w.alder, sessionId, testId))).message).toMatch(/no eCall is recorded/);
  await call('ok');
  expect((await pass(w.alder, sessionId, testId)).verdict).toBe('OK');
  await call('none');
  expect((await refusal(approve(sessionId, w.alder))).problems).toEqual([
    expect.stringMatching(/step 8 was passed, but 1 of its 2/),
  ]);
  await record(w.alder, sessionId, testId, { type: 'undo' });
  expect((await refusal(pass(w.alder, sessionId, testId))).message).toMatch(/Step 8 .* no correct MSD/);
});
