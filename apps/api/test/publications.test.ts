import fc from 'fast-check';
import { exposed } from '../../../libs/totals/test/solver';
import { Publications } from '../src/results/board/ledger/publications';
import { approve, fail, openEvent, pass, record } from './support/event';
import { key, refusal, startTestService } from './support/service';

const TEST = 'TD_BAS_01';
const NAMES = ['Alder', 'Birch', 'Cedar', 'Damson', 'Elm', 'Fir', 'Gum', 'Hazel'];

let service, second, organiser, world, eventId, vendors, elsewhere;
const sessions = [];
/** Every set of results that a session has had. Each has a call whose blocked time is one bit of the total. */
const unknowns = [];
/** For each figure that a vendor has read, the unknowns in it. */
const seen = [];

async function enterResults(session, failed) {
  const { sessionId, ivs, psap, callId } = session;
  if (callId) {
    await ivs.api.withdrawCall({ sessionId, callId, body: { reason: 'A slip' } });
    for (let run = {}; run.currentStep !== 1;) run = await record(ivs, sessionId, TEST, { type: 'undo' });
  }
  await (failed ? fail : pass)(ivs, sessionId, TEST);
  const blockedSeconds = 2 ** unknowns.length / 1e7;
  const body = { key: key(), kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds };
  session.callId = (await ivs.api.addCall({ sessionId, technology: 'GSM', body })).id;
  unknowns.push({ companies: [ivs.name, psap.name], failed });
}

const settle = ({ sessionId, ivs, psap }) => approve(sessionId, ivs, psap);

/** The next of a round robin of 4 + 4 vendors. */
async function addSession(failed = false) {
  const n = sessions.length;
  const [ivs, psap] = [vendors[n % 4], vendors[4 + ((n + (n >> 2)) % 4)]];
  sessions.push({ sessionId: await world.book(ivs.device, psap.device), ivs, psap });
  await enterResults(sessions[n], failed);
  await settle(sessions[n]);
}

const reopen = ({ sessionId, ivs }) =>
  ivs.api.addComment({ sessionId, body: { key: key(), text: 'A remark' } });

async function annul(session) {
  const { sessionId } = session;
  await reopen(session);
  const { version } = await organiser.api.getSession({ sessionId });
  await organiser.api.ruleOnSession({
    sessionId,
    body: { version, outcome: 'annulled', text: 'Wrong cable' },
  });
}

function note(blocking, failures) {
  const bits = blocking ? Math.round(blocking.value * blocking.n * 1e7) : 0;
  const sum = unknowns.filter((_, bit) => Math.floor(bits / 2 ** bit) % 2 === 1);
  seen.push(sum);
  expect(exposed(seen, NAMES)).toEqual([]);
  expect(failures ?? 0).toBe(sum.filter(({ failed }) => failed).length);
}

/** Through both processes at once. */
async function readWall() {
  const walls = await Promise.all(
    [vendors[0], elsewhere].map(({ api }) => api.getAnonymousTotals({ eventId })),
  );
  for (const { real } of walls) note(real.kpis[4].pooled, real.verdicts.NO);
  expect(walls[1]).toEqual(walls[0]);
  return walls[0];
}

const sign = () => organiser.api.signEventReport({ eventId, body: {} });

async function readReport({ id: reportId }) {
  const file = await vendors[0].api.downloadReport({ eventId, reportId, query: { format: 'json' } });
  const { report } = await file.json();
  note(report.kpiSpread[0].kpis[4].pooled, report.results[0].totals?.NO);
  return { ...report, said: report.basis.statements.join(' ') };
}

beforeAll(async () => {
  service = await startTestService({ jobs: false });
  organiser = await service
    .visitor()
    .useLink(service.setupUrl, { name: 'Organiser', email: 'o@event.example' });
  world = await openEvent(service, organiser);
  ({ eventId } = world);
  vendors = await Promise.all(NAMES.map(world.addCompany));
  for (const [n, vendor] of vendors.entries())
    vendor.device = await world.addDevice(vendor, n < 4 ? 'IVS' : 'PSAP');
  second = await startTestService({ databaseUrl: service.databaseUrl, jobs: false });
  elsewhere = await second.visitor().signIn(vendors[1].admin.me.email);
});
afterAll(() => Promise.all([second.stop(), service.stop()]));

test('a report that was signed before there was a ledger counts as published, and stands', async () => {
  for (const failed of [false, true, false, false]) await addSession(failed);
  jest.spyOn(service.app.get(Publications), 'forReport').mockResolvedValueOnce(undefined);
  const earlier = await sign();
  expect((await readReport(earlier)).results[0].totals).toMatchObject({ OK: 3, NO: 1 });
  expect((await sign()).id).toBe(earlier.id);
  await addSession(true);
  expect((await refusal(sign())).problems).toEqual([expect.stringContaining('New sessions that wait: 1.')]);
  expect((await readWall()).coverage).toEqual({ sessions: 4, waiting: 1, changed: 0 });
});

test("a session that waits moves no figure, and no vendor's reopening does", async () => {
  const figures = ({ real, simulated, progress }) => [real, simulated, progress.tests];
  const before = await readWall();
  await addSession(true);
  await reopen(sessions[0]);
  expect(figures(await readWall())).toEqual(figures(before));
  await settle(sessions[0]);
  expect(figures(await readWall())).toEqual(figures(before));
});

test('a vendor who reads after every action, through any process, can solve for no rival', async () => {
  const kinds = [...Array(10).fill('add'), 'comment', 'correct', 'correct', 'annul'];
  const [order] = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed: 3, numRuns: 1 });
  const choices = fc.sample(fc.tuple(fc.nat(), fc.boolean()), { seed: 3, numRuns: kinds.length });
  for (const [turn, [which, failed]] of choices.entries()) {
    const kind = order[turn];
    const session = sessions[which % sessions.length];
    if (kind === 'add') await addSession(failed);
    else if (kind === 'annul') await annul(session);
    else {
      await (kind === 'comment' ? reopen(session) : enterResults(session, failed));
      await readWall();
      await settle(session);
    }
    await readWall();
  }
  expect(new Set(seen.map(({ length }) => length)).size).toBeGreaterThan(2);
});

test('a draft publishes nothing, and the wall catches up with the signed report', async () => {
  const before = await readWall();
  const draft = await organiser.api.previewEventReport({ eventId, query: { format: 'json' } });
  const { basis, results } = (await draft.json()).report;
  expect(basis.statements.join()).toContain('not on record as published');
  expect(await readWall()).toEqual(before);

  const report = await readReport(await sign());
  const wall = await readWall();
  expect(report.results).toEqual(results);
  expect(wall.coverage.waiting).toBe(0);
  expect(wall.coverage.sessions).toBeGreaterThan(before.coverage.sessions);
  expect(wall.real.kpis).toEqual(report.kpiSpread[0].kpis);
  expect(wall.real.success).toBe(report.results[0].totals.success);
});

test('one more session makes the report wait, or once that is revoked, say what it lacks', async () => {
  const signed = await sign();
  await addSession(true);
  expect(await refusal(sign())).toMatchObject({
    status: 409,
    message: expect.stringContaining('has to wait'),
  });
  await organiser.api.revokeReport({ eventId, reportId: signed.id, body: { reason: 'Outdated' } });
  const { said } = await readReport(await sign());
  expect(said).toContain('Sessions that wait: 1.');
  expect(said).toContain('reopened or annulled after they were published');
  await expect(service.db.$executeRaw`DELETE FROM "Publication"`).rejects.toThrow(/append-only/);
});
