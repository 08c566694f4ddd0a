import { createClient } from '#contract';
import { ReportThreads } from '../src/results/reports/report-threads';
import { approve, EVENT, pass, record, startEvent } from './support/event';
import { key, refusal, until } from './support/service';

let w, alder, birch, organiser, sessionId;

beforeAll(async () => {
  w = await startEvent();
  ({ alder, birch, organiser } = w);
});
beforeEach(async () => {
  sessionId = await w.book(alder.ivs, birch.psap);
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => w.stop());

const versionNow = async () => (await alder.api.getSession({ sessionId })).version;
const uphold = (version) =>
  organiser.api.ruleOnSession({ sessionId, body: { version, outcome: 'upheld', text: 'It stands' } });
const dispute = (company, id = sessionId) =>
  company.api.disputeSession({ sessionId: id, body: { comment: 'Not so' } });

describe('access', () => {
  test("a cookie's secret is no API token, so it cannot go round the CSRF check", async () => {
    const token = alder.admin.fetch.cookie.split('=')[1];
    const api = createClient({ baseUrl: w.service.url, token });
    expect((await refusal(api.getSession({ sessionId }))).status).toBe(401);
  });

  test('an open socket is closed within a minute of its cookie expiring', async () => {
    const tester = await w.addPerson('Leaving tester', 'tester', alder.id);
    const intervals = jest.spyOn(global, 'setInterval');
    const socket = await tester.connect();
    await socket.join(`session:${sessionId}`);
    const where = { userId: tester.me.id };
    await w.service.db.credential.updateMany({ where, data: { expiresAt: new Date(0) } });
    for (const [tick] of intervals.mock.calls.filter(([, ms]) => ms === 60_000)) tick();
    expect(await until(() => socket.disconnected, 5)).toBe(true);
  });

  test("an organiser cannot revoke another event's report through their own", async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder, birch);
    const { id: reportId } = await alder.api.signSessionReport({ sessionId });
    const { id: eventId } = await organiser.api.createEvent({ body: EVENT });
    expect(
      (await refusal(organiser.api.revokeReport({ eventId, reportId, body: { reason: 'No' } }))).status,
    ).toBe(404);
  });
});

describe('approval', () => {
  test('a ruling is on the version that the organiser read', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    const read = await versionNow();
    await pass(alder, sessionId, 'TD_BAS_03');
    expect((await refusal(uphold(read))).message).toMatch(/changed since/);
  });

  test('results with a test under way cannot be upheld', async () => {
    await record(alder, sessionId, 'TD_BAS_01', { type: 'step', step: 1, result: 'done' });
    expect((await refusal(uphold(await versionNow()))).problems).toEqual(['TD_BAS_01 on GSM']);
  });

  test('a verdict cannot be hidden behind a rerun that was never begun', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    await alder.api.rerun({ sessionId, technology: 'GSM', testId: 'TD_BAS_01', body: { attempt: 2 } });
    expect((await refusal(approve(sessionId, alder))).problems).toEqual(['TD_BAS_01 on GSM']);
  });

  test('an approval of sheets that a new revision has changed is refused', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    const version = await versionNow();
    await alder.api.updateDevice({ deviceId: alder.ivs.id, body: { software: key() } });
    expect((await refusal(birch.api.approveSession({ sessionId, body: { version } }))).message).toMatch(
      /changed since/,
    );
  });

  test('so is one of frozen sheets that the last approval no longer holds', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder);
    await alder.api.updateDevice({ deviceId: alder.ivs.id, body: { software: key() } });
    const version = await versionNow();
    await dispute(alder);
    expect((await refusal(birch.api.approveSession({ sessionId, body: { version } }))).message).toMatch(
      /changed since/,
    );
  });

  test('a practice session cannot be disputed', async () => {
    const { id } = await alder.api.startPractice({ deviceId: alder.ivs.id });
    await pass(alder, id, 'TD_BAS_01');
    expect((await refusal(dispute(alder, id))).message).toMatch(/nobody to dispute/);
  });

  test('a cancelled session takes no result', async () => {
    await organiser.api.cancelSession({ sessionId });
    expect((await refusal(pass(alder, sessionId, 'TD_BAS_01'))).message).toMatch(/is cancelled/);
  });
});

describe('signing', () => {
  test('disputed results are not signed', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder);
    await dispute(birch);
    expect((await refusal(alder.api.signSessionReport({ sessionId }))).problems).toEqual([
      expect.stringMatching(/disputed$/),
    ]);
  });

  test('nor are results that were changed and approved anew while the signature was made', async () => {
    await pass(alder, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder, birch);
    const threads = w.service.app.get(ReportThreads);
    const run = threads.run.bind(threads);
    jest.spyOn(threads, 'run').mockImplementation(async (task, input) => {
      if (task === 'sign') {
        await pass(alder, sessionId, 'TD_BAS_03');
        await approve(sessionId, alder, birch);
      }
      return run(task, input);
    });
    expect((await refusal(alder.api.signSessionReport({ sessionId }))).message).toMatch(/changed while/);
    expect(await w.service.db.report.count({ where: { subjectId: sessionId } })).toBe(0);
  });
});
