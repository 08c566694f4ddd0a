import { applicability, currentCatalog as catalog, findTest } from '#catalog';
import { callRecordProblem } from '#kpi';
import { simulateTests } from '#simulation';
import { replay } from '#test-run';
import { failures, forms, simulate } from './simulate';

test.each(catalog.tests.map(({ id }) => id))(
  '%s passes, with evidence for every step that is judged',
  (id) => {
    const result = simulate(id);
    expect(failures(result)).toEqual([]);
    expect(replay(findTest(catalog, id), result.entries).verdict).toBe('OK');
    for (const { type, result: outcome } of result.steps)
      expect(outcome).toBe(type === 'stimulus' ? 'done' : 'pass');
    for (const entry of result.entries.filter((e) => e.result === 'pass'))
      expect(entry.evidence.seen).toBeTruthy();
    expect(result.records.map(callRecordProblem).filter(Boolean)).toEqual([]);
  },
);

test.each([61, 85])('TD_BAS_17 passes although AMR 12.2 distorts the disabling tone (seed %i)', (seed) => {
  expect(simulate('TD_BAS_17', { channel: 'amr-12.2', seed }).verdict).toBe('OK');
});

test('TD_BAS_14 passes although AMR 4.75 gives a preamble a pitch', () => {
  expect(simulate('TD_BAS_14', { channel: 'amr-4.75', seed: 40 }).verdict).toBe('OK');
});

test('devices with only the mandatory features pass all that applies to them', () => {
  const minimal = (role) =>
    Object.fromEntries(
      catalog.ifsItems
        .filter((item) => item.role === role)
        .map(({ id, status }) => [id, status === 'm' || id === 'PSAP_PULL' ? 'Y' : 'N']),
    );
  const [ivs, psap] = [minimal('IVS'), minimal('PSAP')];
  for (const { id, applicable } of applicability(catalog, ivs, psap)) {
    expect([id, simulate(id, { ivs, psap }).verdict]).toEqual([id, applicable ? 'OK' : 'NA']);
  }
});

test('a simulator lacks what its form denies, even in a test that the answer does not gate', () => {
  const result = simulate('TD_BAS_07', { ivs: { ...forms.ivs, IVS_MSD_retransmission: 'N' } });
  expect(failures(result)).toMatchObject([{ step: 7 }]);
});

test('the MSD has the newest version that both sides know', () => {
  const version = (psap) =>
    simulate('TD_BAS_10', { psap })
      .calls[0].trace.events.find(({ type }) => type === 'MSD')
      .hex.slice(0, 2);
  expect([version(forms.psap), version({ ...forms.psap, PSAP_MSDv3: 'N' })]).toEqual(['03', '02']);
});

test('a series logs each eCall, call-back and resend of each round', () => {
  const { records, calls } = simulate('TD_PER_PSAP_03', { calls: 2 });
  expect(records.map(({ kind }) => kind)).toEqual([
    'ecall',
    'callback',
    'resend',
    'ecall',
    'callback',
    'resend',
  ]);
  expect(calls.map(({ iteration, trace }) => `${iteration} ${trace.service}`)).toEqual([
    '1 ecall',
    '1 callback',
    '2 ecall',
    '2 callback',
  ]);
});

test('a series with a time window begins new rounds until it closes, whatever the number of calls', () => {
  const { verdict, calls, records } = simulate('TD_PER_PSAP_01', { windowSeconds: 30 });
  const [first, last] = [calls[0].trace, calls.at(-1).trace];
  expect([verdict, records.length, calls.at(-1).iteration]).toEqual(['OK', 8, 4]);
  expect(last.startedAt - first.startedAt).toBeLessThan(30);
  // The pause between two rounds is 1 s.
  expect(last.startedAt + last.endedAt + 1 - first.startedAt).toBeGreaterThan(30);
});

test('blocked time runs from the answer until both sides hear speech', () => {
  const { records, calls } = simulate('TD_PER_PSAP_06');
  const { events, answeredAt } = calls[0].trace;
  const lastAck = events.findLast(({ type }) => type === 'HLACK');
  expect(records[0].blockedSeconds).toBeGreaterThan(lastAck.end - answeredAt);
  expect(records[0].blockedSeconds).toBeLessThan(lastAck.end - answeredAt + 0.3);
});

test('a failed call is counted, and the series goes on', () => {
  const { records, verdict } = simulate('TD_PER_PSAP_02', { calls: 2, faults: ['ivs-no-msd'] });
  expect(records).toMatchObject(Array(2).fill({ established: true, msd: 'none', voice: true }));
  expect(records[0].blockedSeconds).toBeGreaterThan(20);
  expect(verdict).toBe('NO');
});

test("an event's timers are the ones that run", () => {
  const { calls } = simulate('TD_BAS_09', { timers: { T5: 2 } });
  const { events, answeredAt } = calls[0].trace;
  expect(events.find(({ name, state }) => name === 'T5' && state === 'expired').at - answeredAt).toBeCloseTo(
    2,
    1,
  );
});

test('a seed gives the same calls on any thread, and another seed gives others', async () => {
  const request = { testId: 'TD_BAS_03', ...forms, channel: 'amr-4.75', seed: 7 };
  const [same, other] = await simulateTests([request, { ...request, seed: 8 }], { threads: 1 });
  expect(JSON.stringify(same)).toBe(JSON.stringify(simulate('TD_BAS_03', request)));
  expect(other.verdict).toBe('OK');
  expect(other.calls).not.toEqual(same.calls);
});

test.each([
  [{ faults: ['ivs-explodes'] }, /no fault named "ivs-explodes"/],
  [{ faults: ['constructor'] }, /no fault named/],
  [{ channel: 'opus' }, /opus/],
  [{ calls: 0 }, /number of calls/],
  [{ windowSeconds: 0 }, /window/],
  [{ windowSeconds: 3601 }, /window.*1 to 3600/],
  [{ parallel: 51 }, /parallel calls/],
  [{ timers: { T5: -1 } }, /T5/],
  [{ psap: {} }, /PSAP form is not valid/],
])('%j is refused', (settings, message) => {
  expect(() => simulate('TD_BAS_01', settings)).toThrow(message);
});
