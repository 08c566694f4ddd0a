import {
  buildDeviceReport,
  buildNamedEventReport,
  buildSessionReport,
  createSigningKey,
  signReport,
} from '#report';
import { msdHex } from '../../msd/test/sample';
import { AT, calls, device, event, firstStep, issue, roundRobin, run, session } from './event';

const ivs = device('IVS', 'a');
const psap = device('PSAP', 'b');
const pair = [ivs, psap];
const withTests = (tests, rest = {}) =>
  session(ivs, psap, { only: [], sheets: [{ technology: 'GSM', tests }], ...rest });
const build = (input, how = issue) => buildSessionReport(event, input, how);
const failAt = firstStep('TD_BAS_01', 'verify');

test('the last attempt counts, and earlier ones stay', () => {
  const [good, bad] = [run('TD_BAS_01', pair), run('TD_BAS_01', pair, { failAt })];
  const outcomes = (...runs) => build(withTests([{ testId: 'TD_BAS_01', runs }])).sheets[0].tests[0];
  expect(outcomes(bad, good)).toMatchObject({
    outcome: 'OK',
    runs: [{ outcome: 'NO', failedStep: failAt }, { outcome: 'OK' }],
  });
  expect(outcomes(good, bad).outcome).toBe('NO');
  expect(outcomes(good, run('TD_BAS_01', pair, { stopAt: 3 })).outcome).toBe('unfinished');
});

test('success is OK / (OK + NO), and a test without a verdict is given none', () => {
  const outOfTime = {
    devices: [],
    log: [{ entry: { type: 'close', verdict: 'OT', reason: 'Lunch' }, at: AT, by: 'T', source: 'person' }],
  };
  const report = build(
    withTests([
      { testId: 'TD_BAS_01', runs: [run('TD_BAS_01', pair, { failAt })] },
      { testId: 'TD_BAS_02', missing: ['PSAP_PUSH'], runs: [] },
      { testId: 'TD_BAS_03', runs: [run('TD_BAS_03', pair)] },
      { testId: 'TD_BAS_04', runs: [outOfTime] },
      { testId: 'TD_BAS_05', runs: [] },
    ]),
  );
  expect(report.totals).toEqual({
    OK: 1,
    NO: 1,
    NA: 1,
    closedAsNA: 0,
    doesNotApply: 1,
    OT: 1,
    open: 1,
    success: 50,
    naShare: 25,
    otShare: 25,
  });
});

test('a corrected step stays in the log, marked as withdrawn', () => {
  const wrong = run('TD_BAS_01', pair, { failAt });
  const undo = { entry: { type: 'undo' }, at: AT, by: 'T', source: 'person' };
  const log = [...wrong.log, undo, ...run('TD_BAS_01', pair).log.slice(wrong.log.length - 1)];
  const [reported] = build(withTests([{ testId: 'TD_BAS_01', runs: [{ ...wrong, log }] }])).sheets[0].tests[0]
    .runs;
  expect(reported.outcome).toBe('OK');
  expect(reported.log.filter((row) => row.withdrawn)).toMatchObject([{ step: failAt, result: 'fail' }]);
});

test('a very long series keeps its failures and its grade, and counts the rest', () => {
  const reported = (options) =>
    build(withTests([{ testId: 'TD_PER_PSAP_02', runs: [run('TD_PER_PSAP_02', pair, options)] }])).sheets[0]
      .tests[0].runs[0];
  const good = reported({ rounds: 210 });
  expect(good).toMatchObject({ rounds: 210, omittedRows: 70 });
  expect(good.log.at(-1)).toMatchObject({ step: 8, result: 'pass' });
  expect(reported({ rounds: 210, failAt: 3 }).log.filter(({ result }) => result === 'fail')).toHaveLength(
    210,
  );
});

test('only the revisions that ran are shown, with their deviations', () => {
  const revised = device('IVS', 'a', { ifs: { IVS_speech: 'N' } });
  revised.revisions.push({ ...revised.revisions[0], number: 2, software: 'unreleased' });
  const [{ revisions }] = build(session(revised, psap, { only: ['TD_BAS_01'] })).devices;
  expect(revisions).toHaveLength(1);
  expect(revisions[0].ifs.filter((item) => item.deviation)).toMatchObject([{ id: 'IVS_speech' }]);
});

test('real and simulated calls are never pooled', () => {
  const report = build(
    withTests([], {
      calls: [...calls(200, { failed: 3 }), ...calls(50, { simulated: true, profile: 'builtin' })],
    }),
  );
  expect(
    report.kpis.map(({ origin, kpis: [first] }) => [
      origin,
      first.value,
      first.grade,
      first.national[0].grade,
    ]),
  ).toEqual([
    ['real', 98.5, 'High Quality', 'Basic'],
    ['simulated', 100, 'High Quality', 'High Quality'],
  ]);
  expect(report.basis.codingProfiles).toEqual(['builtin']);
  expect(report.basis.statements.join()).toMatch(
    /not a type approval.*not been proven.*cannot exchange an MSD/,
  );
});

test("a simulated device's calls are simulated, however they were entered", () => {
  const input = session(ivs, device('PSAP', 's', { simulated: true, company: null }), {
    only: [],
    calls: calls(5),
  });
  expect(build(input).kpis.map(({ origin }) => origin)).toEqual(['simulated']);
});

test('only the readings that bear on a report are in it', () => {
  const places = (only) => build(session(ivs, psap, { only })).basis.readings.map(({ place }) => place);
  expect(places(['TD_BAS_09'])).toContain('TD_BAS_09');
  expect(places(['TD_BAS_01'])).not.toContain('TD_BAS_09');
});

test('what fills the block after an MSD does not make it another', () => {
  const msds = [{ sentHex: msdHex(), receivedHex: msdHex().padEnd(280, 'F') }];
  expect(build(withTests([], { msds })).msds[0].identical).toBe(true);
});

test('calls given in groups make the same figures as one by one', () => {
  const single = calls(200, { failed: 3 });
  const grouped = [...new Set(single.map(({ msd }) => msd))].map((msd) => {
    const part = single.filter((call) => call.msd === msd);
    const times = (field) => part.flatMap((call) => call[field] ?? []);
    return {
      ...part[0],
      alike: { count: part.length, blockedSeconds: times('blockedSeconds'), msdSeconds: times('msdSeconds') },
    };
  });
  const [one, other] = [single, grouped].map((given) =>
    build(session(ivs, psap, { only: [], calls: given })),
  );
  expect(other).toMatchObject({ kpis: one.kpis, callCount: 200, calls: [] });
});

test('MSDs are compared, and a broken one is reported as far as it reads', () => {
  const received = [msdHex().padEnd(280, '0'), msdHex({ vehicleDirection: 46 }), msdHex().slice(0, 20)];
  const [same, other, broken] = build(
    withTests([], { msds: received.map((receivedHex) => ({ sentHex: msdHex(), receivedHex })) }),
  ).msds;
  expect([same.identical, other.identical, broken.identical]).toEqual([true, false, false]);
  expect(other.fields.filter(({ sent, received }) => sent !== received)).toHaveLength(1);
  expect(broken.findings.join()).toMatch(/Received: /);
});

describe('approval', () => {
  const approved = session(ivs, psap, { only: ['TD_BAS_01'] });
  const halfApproved = { ...approved, approvals: approved.approvals.slice(1) };
  const disputed = {
    ...halfApproved,
    disputes: [{ companyId: ivs.company.id, by: 'T', at: AT, reason: 'No' }],
  };

  test.each([
    ['both companies', approved, 'final'],
    ['one company', halfApproved, 'draft'],
    [
      'one company twice',
      { ...approved, approvals: [approved.approvals[0], approved.approvals[0]] },
      'draft',
    ],
    ['a dispute', disputed, 'draft'],
    ['a ruling', { ...disputed, ruling: { by: 'O', at: AT, outcome: 'upheld', text: 'Stands' } }, 'final'],
  ])('by %s decides whether any report on the session is final', (_, input, status) => {
    const reports = [
      build(input),
      buildDeviceReport(event, ivs, [input], issue),
      buildNamedEventReport(event, [input], issue),
    ];
    expect(reports.map((report) => report.status)).toEqual([status, status, status]);
  });

  test('is never given to annulled results, which other reports leave out and say so', () => {
    const annulled = { ...disputed, ruling: { by: 'O', at: AT, outcome: 'annulled', text: 'Wrong SIM' } };
    expect(build(annulled).status).toBe('draft');
    const report = buildDeviceReport(event, ivs, [annulled], issue);
    expect(report).toMatchObject({ status: 'final', sessions: [] });
    expect(report.basis.statements.join()).toMatch(/annulled their results: 1/);
  });

  test('is needed for a signature', async () => {
    await expect(signReport(build(halfApproved), await createSigningKey('O'))).rejects.toThrow(
      /not approved/,
    );
  });
});

test('a revision names the one it replaces', () => {
  const hash = 'ab'.repeat(32);
  expect(build(withTests([]), { ...issue, replaces: { hash, revision: 2 } })).toMatchObject({
    revision: 3,
    replaces: hash,
  });
});

test("a device report has a column for each sheet, and nothing of practice or of others' sessions", () => {
  const only = ['TD_BAS_01', 'TD_BAS_04'];
  const sessions = roundRobin(2, 3, (_, p) => ({
    only,
    fail: p === 1 ? ['TD_BAS_04'] : [],
    practice: p === 2,
    calls: calls(10, { failed: p }),
  }));
  const report = buildDeviceReport(event, sessions[0].devices[0], sessions, issue);
  expect(report.matrix.rows.map(({ cells }) => cells.map(({ outcome }) => outcome))).toEqual([
    ['OK', 'OK'],
    ['OK', 'NO'],
  ]);
  expect(report.kpis.map(({ deviceId, kpis }) => [deviceId, kpis[0].value])).toEqual([
    [null, 95],
    ['device-PSAP0', 100],
    ['device-PSAP1', 90],
  ]);
  expect(JSON.stringify(report)).not.toMatch(/IVS1|PSAP2/);
});

test("in a session with two IVS, neither is given the other's results", () => {
  const other = device('IVS', 'c');
  const input = withTests([{ testId: 'TD_BAS_01', runs: [run('TD_BAS_01', [other, psap], { failAt })] }], {
    devices: [ivs, other, psap],
    calls: [...calls(4, { ivsId: ivs.id }), ...calls(6, { ivsId: other.id, failed: 6 })],
  });
  const report = buildDeviceReport(event, ivs, [input], issue);
  expect(report.totals).toEqual([]);
  expect(report.kpis[0].kpis[0]).toMatchObject({ n: 4, value: 100 });
});
