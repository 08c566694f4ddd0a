import { createHash, randomBytes } from 'node:crypto';
import { msdHex } from '../../../libs/msd/test/sample';
import { approve, pass, startEvent } from './support/event';
import { key, refusal } from './support/service';

const MIB = 1024 * 1024;

let world, db, eventId, alder, birch, cedar, organiser, sessionId;
beforeAll(async () => {
  ({ alder, birch, cedar, organiser, eventId } = world = await startEvent({ endsOn: '2099-10-30' }));
  db = world.service.db;
});
beforeEach(async () => (sessionId = await world.book(alder.ivs, birch.psap)));
afterAll(() => world.stop());

const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const attach = (who, name, file, id = sessionId) =>
  who.api.addAttachment({ sessionId: id, query: { name }, file });
const download = (who, attachmentId, id = sessionId) =>
  who.api.downloadAttachment({ sessionId: id, attachmentId });
const actions = async () =>
  (await alder.api.getSessionAudit({ sessionId })).items.map(({ action }) => action);

describe('MSDs', () => {
  const nth = (n, changes) => msdHex({ messageIdentifier: n, timestamp: 1_800_000_000 + n, ...changes });
  const HEX = { 1: nth(1), 2: nth(2), 3: nth(3), bent: nth(1, { vehicleDirection: 46 }) };
  const nameOf = (side) => Object.keys(HEX).find((name) => side?.hex.startsWith(HEX[name])) ?? '';
  const TEST = { technology: 'GSM', testId: 'TD_BAS_01' };

  const sent = (name, about = TEST) =>
    alder.api.addMsd({ sessionId, body: { key: key(), sent: HEX[name], ...about } });
  const received = (name, about = TEST) =>
    birch.api.addMsd({ sessionId, body: { key: key(), received: HEX[name].padEnd(280, '0'), ...about } });
  const list = async (query) => (await alder.api.listMsds({ sessionId, query })).items;
  const pairs = async () => (await list()).map((msd) => `${nameOf(msd.sent)}>${nameOf(msd.received)}`).sort();

  test.each(['s1 s2 r1 r2', 's1 s2 r2 r1', 's1 r2 s2 r1', 'r2 s1 r1 s2'])(
    'pair by content when pasted as %s',
    async (order) => {
      for (const [side, name] of order.split(' ')) await (side === 's' ? sent : received)(name);
      expect(await pairs()).toEqual(['1>1', '2>2']);
      expect((await list()).map(({ identical }) => identical)).toEqual([true, true]);
    },
  );

  test('a damaged one goes with the most alike, and shows its true difference', async () => {
    await sent(2);
    await sent(1);
    const { fields } = await received('bent');
    expect(fields.filter(({ same }) => !same).map(({ path }) => path)).toEqual(['vehicleDirection']);
    expect(await pairs()).toEqual(['1>bent', '2>']);
  });

  test('one pasted without a test joins one of a test, but two tests never join by themselves', async () => {
    const first = await received('bent', {});
    expect(await sent(1)).toMatchObject({
      ...TEST,
      id: first.id,
      sent: { author: 'Alder admin' },
      received: { author: 'Birch admin', testId: null },
    });
    await sent(2);
    await received(2, { ...TEST, testId: 'TD_BAS_02' });
    await received(2, { ...TEST, technology: 'UMTS' });
    expect(await pairs()).toEqual(['1>bent', '2>', '>2', '>2']);
  });

  test('people pair and separate them, and later pastes respect that', async () => {
    await sent(1);
    await sent(2);
    const [one, two] = [await received(1), await received(2)];
    const body = { sentId: one.sent.id, receivedId: two.received.id };
    expect(await birch.api.pairMsds({ sessionId, body })).toMatchObject({ pairedBy: 'Birch admin' });
    expect(await pairs()).toEqual(['1>2', '2>1']);
    const spare = await received(1);
    expect(await pairs()).toEqual(['1>2', '2>1', '>1']);

    await birch.api.withdrawMsd({ sessionId, msdId: spare.received.id, body: {} });
    await alder.api.separateMsds({ sessionId, body });
    await alder.api.separateMsds({ sessionId, body });
    expect(await pairs()).toEqual(['1>', '2>1', '>2']);
    expect((await actions()).slice(0, 4)).toEqual([
      'msd.separated',
      'msd.withdrawn',
      'msd.added',
      'msd.paired',
    ]);
    const gone = { ...body, receivedId: spare.received.id };
    expect((await refusal(alder.api.pairMsds({ sessionId, body: gone }))).message).toMatch(/has withdrawn/);
    const twoSent = { ...body, receivedId: two.sent.id };
    expect((await refusal(alder.api.pairMsds({ sessionId, body: twoSent }))).status).toBe(404);
  });

  test('a withdrawn one stays on record, its partner waits for another, and a retry does not bring it back', async () => {
    await sent(1);
    const body = { key: key(), received: HEX[3], ...TEST };
    const msdId = (await birch.api.addMsd({ sessionId, body })).received.id;
    expect((await refusal(alder.api.withdrawMsd({ sessionId, msdId, body: {} }))).status).toBe(403);
    await birch.api.withdrawMsd({ sessionId, msdId, body: { reason: 'Of another call' } });
    await birch.api.addMsd({ sessionId, body });
    expect(await pairs()).toEqual(['1>']);
    expect((await received(1)).identical).toBe(true);
    expect((await list({ all: true })).filter(({ withdrawnAt }) => withdrawnAt)).toMatchObject([
      {
        sent: null,
        received: { id: msdId },
        withdrawnBy: 'Birch admin',
        withdrawalReason: 'Of another call',
      },
    ]);
  });
});

describe('withdrawing', () => {
  test('takes a comment and a file out of the lists and the report, and not out of the record', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    const comment = await alder.api.addComment({ sessionId, body: { key: key(), text: 'Wrong bench' } });
    const file = await attach(alder, 'wrong.log', Buffer.from('of another customer'));
    const msd = await alder.api.addMsd({ sessionId, body: { key: key(), sent: msdHex() } });
    for (let twice = 0; twice < 2; twice++) {
      await alder.api.withdrawComment({ sessionId, commentId: comment.id, body: {} });
      await alder.api.withdrawAttachment({ sessionId, attachmentId: file.id, body: {} });
      await alder.api.withdrawMsd({ sessionId, msdId: msd.sent.id, body: {} });
    }
    expect((await actions()).filter((action) => action.endsWith('.withdrawn'))).toHaveLength(3);
    for (const route of ['listComments', 'listAttachments', 'listMsds']) {
      expect((await birch.api[route]({ sessionId })).total).toBe(0);
      const { items } = await birch.api[route]({ sessionId, query: { all: true } });
      expect(items).toMatchObject([{ withdrawnBy: 'Alder admin' }]);
    }
    expect((await refusal(download(birch, file.id))).status).toBe(410);
    expect((await refusal(birch.api.analyzeAttachment({ sessionId, attachmentId: file.id }))).status).toBe(
      410,
    );
    expect(await (await download(organiser, file.id)).text()).toBe('of another customer');

    const draft = await alder.api.previewSessionReport({ sessionId, query: { format: 'json' } });
    expect((await draft.json()).report).toMatchObject({ comments: [], msds: [], evidence: [] });
    expect((await attach(alder, 'wrong.log', Buffer.from('of another customer'))).id).not.toBe(file.id);
  });

  test('costs an approval only by consent, like every other change of evidence or calls', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    const { api } = alder;
    const sheet = { sessionId, technology: 'GSM' };
    const call = { kind: 'callback', established: true, voice: true };
    const log = (note) => Buffer.from(`kind,established,voice,msd,note\necall,yes,yes,ok,${note}\n`);
    const paste = (sides) => api.addMsd({ sessionId, body: { key: key(), ...sides } });
    const comment = await api.addComment({ sessionId, body: { key: key(), text: 'On a test SIM' } });
    const file = await attach(alder, 'log', log(1));
    const pair = await paste({ sent: '01', received: '01' });
    const lone = await paste({ received: '02' });
    const counted = await api.addCall({ ...sheet, body: { key: key(), ...call } });
    const imported = await api.importCallLog({ ...sheet, file: log(1) });
    await approve(sessionId, birch);

    const changes = {
      addComment: { body: { key: key(), text: 'More' } },
      withdrawComment: { commentId: comment.id },
      addAttachment: { file: log(2) },
      withdrawAttachment: { attachmentId: file.id },
      addMsd: { body: { key: key(), sent: '02' } },
      pairMsds: { body: { sentId: pair.sent.id, receivedId: lone.received.id } },
      separateMsds: { body: { sentId: pair.sent.id, receivedId: pair.received.id } },
      withdrawMsd: { msdId: pair.sent.id },
      addCall: { body: { key: key(), ...call } },
      withdrawCall: { callId: counted.id },
      importCallLog: { file: log(2) },
      withdrawCallImport: { importId: imported.import.id },
    };
    let asked;
    for (const [route, request] of Object.entries(changes)) {
      asked = await refusal(api[route]({ ...sheet, ...request, query: { name: 'x', mayWithdraw: 'none' } }));
      expect([route, asked.code]).toEqual([route, 'would-withdraw']);
    }
    await api.withdrawComment({ sessionId, commentId: comment.id, query: { mayWithdraw: asked.current } });
    expect(await alder.api.getSession({ sessionId })).toMatchObject({ review: 'open', approvals: [] });
  });
});

describe('a stored file', () => {
  test('comes back to the byte and under its name, whatever its length and however it packs', async () => {
    const part = MIB / 4;
    for (const file of [
      Buffer.alloc(2 * part, 'log'),
      Buffer.concat([Buffer.alloc(part), randomBytes(part + 1)]),
    ]) {
      const { id, name } = await attach(alder, 'call ü #1.wav', file);
      const response = await download(birch, id);
      expect([name, Object.fromEntries(response.headers)]).toMatchObject([
        'call ü #1.wav',
        {
          'content-length': String(file.length),
          'content-disposition': expect.stringContaining("filename*=UTF-8''call%20%C3%BC%20%231.wav"),
        },
      ]);
      expect((await bytesOf(response)).equals(file)).toBe(true);
    }
  });

  test('that an earlier release stored whole comes back too', async () => {
    const content = randomBytes(MIB / 2 + 3);
    const { id } = await db.attachment.create({
      data: {
        sessionId,
        kind: 'upload',
        name: 'old',
        size: content.length,
        sha256: '',
        author: 'A',
        content,
      },
    });
    expect((await bytesOf(download(birch, id))).equals(content)).toBe(true);
  });

  test('that has lost a part breaks off, and does not pass for whole', async () => {
    const { id } = await attach(alder, 'capture', randomBytes(MIB));
    await db.attachmentPart.deleteMany({ where: { attachmentId: id, position: 2 } });
    await expect(bytesOf(download(birch, id))).rejects.toThrow();
  });
});

describe("a company's storage", () => {
  const storage = async (who) => (await who.api.listStorage({ eventId })).items;
  const setQuota = (mebibytes) => organiser.api.setStorageQuota({ companyId: cedar.id, body: { mebibytes } });
  const LOG = Buffer.from('kind,established,voice,msd\necall,yes,yes,ok\n');
  const simulate = (id) =>
    cedar.api.simulate({
      sessionId: id,
      technology: 'GSM',
      body: { key: key(), channel: 'g711', testIds: ['TD_BAS_10'] },
    });

  test('has a quota, which deleting practice frees', async () => {
    const ivs = await world.addDevice(cedar, 'IVS', { name: 'Cedar simulated', simulated: true });
    const { id } = await cedar.api.startPractice({ deviceId: ivs.id });
    const at = { sessionId: id, technology: 'GSM' };
    expect(await cedar.admin.finished(await simulate(id))).toMatchObject({ state: 'done' });
    const files = (await cedar.api.listAttachments({ sessionId: id })).items;
    const wav = files.find(({ kind }) => kind === 'recording');
    const downloaded = await bytesOf(download(cedar, wav.id, id));
    expect(createHash('sha256').update(downloaded).digest('hex')).toBe(wav.sha256);
    const [{ used }, ...others] = await storage(cedar);
    expect([used > 0, used < wav.size / 2, others]).toEqual([true, true, []]);

    await cedar.api.addComment({ sessionId: id, body: { key: key(), text: 'Trying it out' } });
    await cedar.api.addMsd({ sessionId: id, body: { key: key(), sent: msdHex() } });
    await cedar.api.importCallLog({ ...at, query: {}, file: LOG });
    await attach(cedar, 'big', randomBytes(MIB), id);
    await approve(id, cedar);
    await setQuota(1);
    expect((await storage(organiser))[0]).toMatchObject({ company: 'Cedar', quota: MIB });
    expect((await cedar.api.listPractice({ eventId })).items).toMatchObject([
      { id, used: (await storage(cedar))[0].used },
    ]);

    const real = await world.book(cedar.ivs, birch.psap);
    const parts = await db.attachmentPart.count();
    for (const refused of [
      () => attach(cedar, 'more', Buffer.from('x'), real),
      () => cedar.api.importCallLog({ ...at, sessionId: real, query: {}, file: LOG }),
      () => simulate(id),
    ])
      expect(await refusal(refused())).toMatchObject({
        code: 'quota',
        message: expect.stringMatching(/used 1(\.\d)? MiB of its 1 MiB.*Delete practice/),
      });
    expect(await db.attachmentPart.count()).toBe(parts);
    await attach(birch, 'theirs', Buffer.from('x'), real);
    await pass(cedar, real, 'TD_BAS_01');

    await cedar.api.deletePractice({ sessionId: id });
    expect(await storage(cedar)).toMatchObject([{ used: 0 }]);
    expect(await db.attachmentPart.count({ where: { attachmentId: wav.id } })).toBe(0);
    expect(await db.auditEntry.findMany({ where: { sessionId: id } })).toMatchObject([
      { action: 'practice.deleted', private: true },
    ]);
    for (const late of [
      () => cedar.api.getSession({ sessionId: id }),
      () => cedar.api.deletePractice({ sessionId: id }),
      () => cedar.api.addComment({ sessionId: id, body: { key: key(), text: 'From the outbox' } }),
      () => pass(cedar, id, 'TD_BAS_01'),
    ])
      expect((await refusal(late())).status).toBe(404);

    const racing = [real, await world.book(cedar.ivs, birch.psap)].map((of) =>
      attach(cedar, 'most of it', randomBytes(0.75 * MIB), of),
    );
    expect((await Promise.allSettled(racing)).map(({ status }) => status).sort()).toEqual([
      'fulfilled',
      'rejected',
    ]);
    await setQuota(100);
  });

  test('keeps every other session, and a practice that is at work or goes on', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    expect((await refusal(alder.api.deletePractice({ sessionId }))).message).toMatch(/Only a practice/);
    await db.session.update({ where: { id: sessionId }, data: { status: 'cancelled' } });

    const { id } = await alder.api.startPractice({ deviceId: alder.ivs.id });
    await pass(alder, id, 'TD_BAS_01');
    for (const where of [{ sessionId }, { sessionId: id }]) {
      await expect(db.runEntry.deleteMany({ where: { run: where } })).rejects.toThrow();
      await expect(db.auditEntry.deleteMany({ where })).rejects.toThrow();
    }
    await db.job.create({
      data: { kind: 'none', eventId, sessionId: id, userId: alder.admin.me.id, input: {} },
    });
    expect((await refusal(alder.api.deletePractice({ sessionId: id }))).message).toMatch(/still at work/);
  });
});

describe('calls', () => {
  test("one vendor's log previews make no other wait in vain", async () => {
    const file = Buffer.from(`kind,established,voice,msd\n${'ecall,yes,yes,ok\n'.repeat(3000)}`);
    const preview = (who) => who.api.previewCallLog({ sessionId, technology: 'GSM', file });
    const previews = await Promise.all([alder, alder, alder, alder, alder, birch].map(preview));
    expect(previews.map(({ count }) => count)).toEqual(Array(6).fill(3000));
  });

  test('name their own two ends, to those who may see them', async () => {
    const second = await world.addDevice(alder, 'IVS', { name: 'Alder second' });
    const several = await world.book(alder.ivs, second, birch.psap);
    const body = { key: key(), kind: 'callback', established: true, voice: true, ivsId: second.id };
    await alder.api.addCall({ sessionId: several, technology: 'GSM', body });
    const behind = async (who) =>
      (await who.api.listCalls({ eventId, query: { kpi: 2, sessionId: several } })).items;
    expect(await behind(organiser)).toMatchObject([
      { devices: [{ name: 'Alder second' }, { name: 'Birch PSAP', company: { name: 'Birch' } }] },
    ]);
    expect(await behind(cedar)).toEqual([]);
  });
});
