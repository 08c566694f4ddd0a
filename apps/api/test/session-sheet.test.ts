import { msdHex } from '../../../libs/msd/test/sample';
import { approve, fail, pass, record, startEvent } from './support/event';
import { key, refusal, until } from './support/service';

let world, alder, birch, organiser, sessionId;
beforeAll(async () => ({ alder, birch, organiser } = world = await startEvent({ endsOn: '2099-10-20' })));
beforeEach(async () => (sessionId = await world.book(alder.ivs, birch.psap)));
afterAll(() => world.stop());

const step = (number, result) => ({ type: 'step', step: number, result });
const at = (testId) => ({ sessionId, technology: 'GSM', testId });

describe('a sheet', () => {
  test('exists for each shared technology, basic tests first', async () => {
    const { sheets } = await alder.api.getSession({ sessionId });
    expect(
      sheets.map(({ technology, tests }) => [technology, tests.length, tests[0].testId, tests[18].testId]),
    ).toEqual([
      ['GSM', 33, 'TD_BAS_01', 'TD_ADV_IVS_01'],
      ['UMTS', 33, 'TD_BAS_01', 'TD_ADV_IVS_01'],
    ]);
    const gsmOnly = await world.book(
      await world.addDevice(alder, 'IVS', { technologies: ['GSM'] }),
      birch.psap,
    );
    expect((await alder.api.getSession({ sessionId: gsmOnly })).sheets).toHaveLength(1);
    expect((await refusal(pass(alder, gsmOnly, 'TD_BAS_01', { technology: 'UMTS' }))).status).toBe(404);
  });

  test('with several IVS has only the parallel tests, and needs every company to approve', async () => {
    const together = await world.book(alder.ivs, world.cedar.ivs, birch.psap);
    const { sheets } = await world.cedar.api.getSession({ sessionId: together });
    expect(sheets[0].tests.map(({ testId }) => testId)).toEqual(['TD_ADV_PSAP_02', 'TD_PER_PSAP_01']);
    await pass(birch, together, 'TD_ADV_PSAP_02');
    expect((await approve(together, alder, birch)).review).toBe('open');
    expect((await approve(together, world.cedar)).review).toBe('approved');
  });

  test("shows the partner's results and presence live", async () => {
    const [ours, theirs] = [await alder.admin.connect(), await birch.admin.connect()];
    for (const socket of [ours, theirs]) await socket.join(`session:${sessionId}`);
    await ours.next('presence', ({ people }) => people.length === 2);

    await record(alder, sessionId, 'TD_BAS_01', step(1, 'done'));
    expect(await theirs.next('entries')).toMatchObject({
      run: { testId: 'TD_BAS_01', length: 1 },
      rows: [{ position: 0, entry: step(1, 'done'), author: 'Alder admin', source: 'person' }],
    });
    ours.heard.length = 0;
    theirs.close();
    expect((await ours.next('presence')).people).toEqual([
      { userId: alder.admin.me.id, name: 'Alder admin', companyId: alder.id },
    ]);
  });

  test('counts a retried request once, also when the retries race', async () => {
    const request = { ...at('TD_BAS_01'), body: { key: key(), position: 0, action: step(1, 'done') } };
    const replies = await Promise.all([1, 2, 3, 4].map(() => alder.api.recordResult(request)));
    expect(replies.map(({ length }) => length)).toEqual([1, 1, 1, 1]);
    await pass(birch, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder, birch);
    expect((await alder.api.recordResult(request)).verdict).toBe('OK');
    expect((await alder.api.getSession({ sessionId })).review).toBe('approved');
  });

  test('takes one of two conflicting results, and shows and keeps the other', async () => {
    await record(alder, sessionId, 'TD_BAS_01', step(1, 'done'));
    const answer = (who, result) =>
      who.api.recordResult({
        ...at('TD_BAS_01'),
        body: { key: key(), position: 1, action: step(2, result), comment: result },
      });
    const outcomes = await Promise.allSettled([answer(alder, 'pass'), answer(birch, 'fail')]);
    const [won, lost] = [
      outcomes.find(({ value }) => value).value,
      outcomes.find(({ reason }) => reason).reason,
    ];
    expect(lost).toMatchObject({
      status: 409,
      problem: { message: expect.stringContaining(won.log[1].author), current: won },
    });
    const [refused] = (await birch.api.getSessionAudit({ sessionId })).items;
    expect(refused).toMatchObject({
      action: 'run.conflict',
      detail: { action: step(2, won.verdict ? 'pass' : 'fail') },
    });
  });

  test('refuses an impossible result, and a NO without a comment, and stores neither', async () => {
    expect((await refusal(record(alder, sessionId, 'TD_BAS_01', step(4, 'pass')))).status).toBe(422);
    expect(await alder.api.listRuns(at('TD_BAS_01'))).toEqual([]);
    await record(alder, sessionId, 'TD_BAS_01', step(1, 'done'));
    expect(
      (await refusal(record(birch, sessionId, 'TD_BAS_01', step(2, 'fail'), { comment: '  ' }))).message,
    ).toMatch(/needs a comment/);
    const run = await record(birch, sessionId, 'TD_BAS_01', step(2, 'fail'), { comment: 'No START' });
    expect(run).toMatchObject({
      verdict: 'NO',
      failedStep: 2,
      length: 2,
      log: [{}, { comment: 'No START' }],
    });
    expect((await refusal(pass(alder, sessionId, 'TD_BAS_01'))).message).toMatch(/has its verdict already/);
  });

  test('undoes a whole action by adding rows, and the database refuses to rewrite any', async () => {
    await record(alder, sessionId, 'TD_BAS_01', step(1, 'done'));
    expect((await pass(alder, sessionId, 'TD_BAS_01')).verdict).toBe('OK');
    const undone = await record(birch, sessionId, 'TD_BAS_01', { type: 'undo' });
    expect(undone).toMatchObject({ verdict: null, currentStep: 2, length: 15 });
    await expect(world.service.db.runEntry.deleteMany({ where: { runId: undone.id } })).rejects.toThrow();
    await expect(world.service.db.auditEntry.updateMany({ data: { author: 'Nobody' } })).rejects.toThrow();
  });

  test('keeps every attempt, and counts the last', async () => {
    await record(alder, sessionId, 'TD_BAS_03', step(1, 'done'));
    expect((await refusal(alder.api.rerun({ ...at('TD_BAS_03'), body: { attempt: 2 } }))).message).toMatch(
      /no verdict yet/,
    );
    await fail(alder, sessionId, 'TD_BAS_01');
    await Promise.all(
      [alder, birch].map(({ api }) => api.rerun({ ...at('TD_BAS_01'), body: { attempt: 2 } })),
    );
    expect(
      (await refusal(record(alder, sessionId, 'TD_BAS_01', step(1, 'done'), { attempt: 1 }))).status,
    ).toBe(409);
    await pass(birch, sessionId, 'TD_BAS_01');
    expect((await alder.api.listRuns(at('TD_BAS_01'))).map(({ verdict }) => verdict)).toEqual(['NO', 'OK']);
    const { items } = await alder.api.listSessions({ eventId: world.eventId });
    expect(items.find(({ id }) => id === sessionId).results.verdicts).toEqual({
      OK: 1,
      NO: 0,
      NA: 0,
      OT: 0,
      running: 1,
    });
  });
});

test('a rerun names the firmware that its first step was recorded with', async () => {
  const ivs = await world.addDevice(alder, 'IVS', { name: 'Alder prototype' });
  sessionId = await world.book(ivs, birch.psap);
  await fail(birch, sessionId, 'TD_BAS_01');
  await alder.api.rerun({ ...at('TD_BAS_01'), body: { attempt: 2 } });
  const { revisions } = await alder.api.updateDevice({ deviceId: ivs.id, body: { software: '1.1' } });
  await pass(alder, sessionId, 'TD_BAS_01');
  const runs = await alder.api.listRuns(at('TD_BAS_01'));
  expect(
    runs.map(({ revisionIds }) => revisions.find(({ id }) => revisionIds.includes(id)).software),
  ).toEqual(['1.0', '1.1']);
});

test('a path that names no test is not found', async () => {
  for (const testId of ['TD_BAS_99', 'x'.repeat(500)]) {
    const body = { key: key(), position: 0, action: { type: 'pass-all' } };
    expect((await refusal(alder.api.listRuns(at(testId)))).status).toBe(404);
    expect((await refusal(alder.api.recordResult({ ...at(testId), body }))).status).toBe(404);
    expect((await refusal(alder.api.rerun({ ...at(testId), body: { attempt: 2 } }))).status).toBe(404);
  }
});

describe('evidence', () => {
  test('a file is kept once and comes back only as a download', async () => {
    const upload = {
      sessionId,
      query: { name: '../"Ελέγχος".html', testId: 'TD_BAS_01' },
      file: Buffer.from('<script>alert(1)</script>'),
    };
    const { id } = await alder.api.addAttachment(upload);
    expect((await alder.api.addAttachment(upload)).id).toBe(id);
    const response = await birch.api.downloadAttachment({ sessionId, attachmentId: id });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': expect.stringMatching(/^attachment; .*filename\*=UTF-8''.._%22%CE%95/),
      'x-content-type-options': 'nosniff',
    });
    expect(await response.text()).toBe('<script>alert(1)</script>');
    expect(
      (await refusal(alder.api.addAttachment({ ...upload, file: Buffer.alloc(26 * 1024 * 1024) }))).status,
    ).toBe(413);
  });

  test('each side pastes its MSD, and the fields that differ are named', async () => {
    const paste = (who, sides) =>
      who.api.addMsd({ sessionId, body: { key: key(), testId: 'TD_BAS_01', ...sides } });
    expect(
      (await paste(alder, { sent: msdHex().toLowerCase().replace(/../g, '0x$&, ') })).identical,
    ).toBeNull();
    const compared = await paste(birch, { received: msdHex({ vehicleDirection: 46 }).padEnd(280, '0') });
    expect(compared.identical).toBe(false);
    expect(compared.fields.filter(({ same }) => !same).map(({ path }) => path)).toEqual(['vehicleDirection']);

    expect((await paste(birch, { sent: msdHex(), received: msdHex().padEnd(280, '0') })).identical).toBe(
      true,
    );
    const cut = await paste(birch, { sent: msdHex(), received: msdHex().slice(0, 30) });
    expect(cut).toMatchObject({ identical: false, received: { error: expect.stringMatching(/bit/) } });
    expect((await refusal(paste(birch, { received: 'not hex' }))).status).toBe(422);
    expect((await alder.api.listMsds({ sessionId })).total).toBe(3);
  });
});

describe('approval', () => {
  test('needs results, verdicts, and the version that was read', async () => {
    expect((await refusal(approve(sessionId, alder))).message).toMatch(/no results/);
    await record(alder, sessionId, 'TD_BAS_01', step(1, 'done'));
    expect((await refusal(approve(sessionId, alder))).problems).toEqual(['TD_BAS_01 on GSM']);
    const { version } = await birch.api.getSession({ sessionId });
    await record(alder, sessionId, 'TD_BAS_01', { type: 'close', verdict: 'OT', reason: 'The slot ended' });
    expect((await refusal(birch.api.approveSession({ sessionId, body: { version } }))).message).toMatch(
      /changed since/,
    );
    expect((await approve(sessionId, birch)).review).toBe('open');
    expect((await approve(sessionId, alder)).review).toBe('approved');
  });

  test.each([
    ['a result', () => pass(alder, sessionId, 'TD_BAS_03')],
    ['an undo', () => record(alder, sessionId, 'TD_BAS_01', { type: 'undo' })],
    ['a rerun', () => alder.api.rerun({ ...at('TD_BAS_01'), body: { attempt: 2 } })],
    ['a comment', () => birch.api.addComment({ sessionId, body: { key: key(), text: 'One more thing' } })],
    [
      'a file',
      () => birch.api.addAttachment({ sessionId, query: { name: 'log.txt' }, file: Buffer.from('log') }),
    ],
    ['an MSD', () => birch.api.addMsd({ sessionId, body: { key: key(), received: '0324' } })],
  ])('is withdrawn by %s', async (_, change) => {
    await pass(alder, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder, birch);
    await change();
    expect(await alder.api.getSession({ sessionId })).toMatchObject({ review: 'open', approvals: [] });
  });

  test('gives way to a dispute, which stands until the organiser rules, and again after any change', async () => {
    await fail(birch, sessionId, 'TD_BAS_01');
    const rule = async (outcome) => {
      const { version } = await organiser.api.getSession({ sessionId });
      return organiser.api.ruleOnSession({
        sessionId,
        body: { version, outcome, text: 'The recording is clear' },
      });
    };
    await approve(sessionId, alder, birch);
    expect((await refusal(rule('annulled'))).message).toMatch(/Every company has approved/);
    await alder.api.disputeSession({ sessionId, body: { comment: 'The line was faulty' } });
    expect((await approve(sessionId, birch)).review).toBe('disputed');
    const upheld = await rule('upheld');
    expect(upheld).toMatchObject({ review: 'upheld', ruling: { author: 'Organiser' } });
    expect(await rule('upheld')).toEqual(upheld);
    expect(
      (await refusal(alder.api.disputeSession({ sessionId, body: { comment: 'Still' } }))).message,
    ).toMatch(/has ruled/);

    await pass(alder, sessionId, 'TD_BAS_03');
    expect(await alder.api.getSession({ sessionId })).toMatchObject({
      review: 'disputed',
      ruling: null,
      approvals: [{ decision: 'disputed' }],
    });
    expect((await rule('annulled')).review).toBe('annulled');
  });
});

test('an event goes from invitation to approved sessions, with a trail of who did what', async () => {
  const { eventId, slots, cedar } = world;
  const link = await cedar.api.invite({ eventId, body: { email: 'bench@cedar.example', role: 'tester' } });
  const tester = await world.service.visitor().useLink(link, { name: 'Cedar tester' });
  const proposal = await tester.api.proposeSession({
    eventId,
    body: { deviceIds: [alder.ivs.id, cedar.psap.id], slotId: slots.at(-1).id },
  });
  await alder.api.acceptSession({ sessionId: proposal.id });
  const socket = await tester.connect();
  await socket.join(`session:${proposal.id}`);

  for (const [id, partner] of [
    [proposal.id, tester],
    [sessionId, birch],
  ]) {
    await pass(alder, id, 'TD_BAS_01');
    await fail(partner, id, 'TD_BAS_03');
    await approve(id, alder, partner);
  }
  await socket.next('session', ({ review }) => review === 'approved');
  await until(() => socket.heard.filter(({ name }) => name === 'entries').length === 3);
  const { items } = await organiser.api.getSessionAudit({ sessionId: proposal.id });
  expect(items.reverse().map(({ author, action }) => `${author}: ${action}`)).toEqual([
    'Cedar tester: session.proposed',
    'Alder admin: session.accepted',
    'Alder admin: run.recorded',
    'Cedar tester: run.recorded',
    'Cedar tester: run.recorded',
    'Alder admin: session.approved',
    'Cedar tester: session.approved',
  ]);
  const mine = await tester.api.listSessions({ eventId, query: { review: 'approved' } });
  expect(mine.items.at(-1)).toMatchObject({ id: proposal.id, results: { verdicts: { OK: 1, NO: 1 } } });
});

test('the list of sessions is narrowed by time, kind, use and signature', async () => {
  const { alder, birch, cedar, organiser, eventId } = world;
  const listed = async (query, { api } = organiser) =>
    (await api.listSessions({ eventId, query })).items.map(({ id }) => id);
  const id = await world.book(alder.ivs, birch.psap);
  const { slot } = await organiser.api.getSession({ sessionId: id });
  const then = { from: slot.startsAt, until: slot.endsAt };
  expect(await listed(then)).toEqual([id]);
  expect(await listed({ ...then, kind: 'paired' })).toEqual([]);

  await world.service.db.session.update({ where: { id }, data: { filler: true } });
  expect(await listed({ ...then, idle: false })).toEqual([]);
  await pass(alder, id, 'TD_BAS_01');
  expect(await listed({ ...then, idle: false })).toEqual([id]);
  expect(await listed({ ...then, idle: false }, cedar)).toEqual([]);

  const unsigned = { ...then, unsigned: true };
  expect(await listed(unsigned)).toEqual([]);
  await approve(id, alder, birch);
  expect([await listed(unsigned, alder), await listed(unsigned, cedar)]).toEqual([[id], []]);
  await alder.api.signSessionReport({ sessionId: id });
  expect(await listed(unsigned)).toEqual([]);
  await pass(alder, id, 'TD_BAS_02');
  await approve(id, alder, birch);
  expect(await listed(unsigned)).toEqual([id]);
});
