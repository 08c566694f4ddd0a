import { judge } from '#judge';
import { focus, outcome, signal, speech, traceOf } from './traces';

const TRANSFER = [signal('START', 1), signal('SYNC', 2), signal('ACK', 4), signal('HLACK', 5, { value: 0 })];
const pausesAt = (direction, levels) => levels.map((level, i) => ({ direction, at: 1.3 + 0.4 * i, level }));

describe.each([
  ['IVS', 'uplink', 'PSAP'],
  ['PSAP', 'downlink', 'IVS'],
])('the %s', (side, direction, other) => {
  const muted = (levels, simulated, unattended) => {
    const trace = traceOf(TRANSFER, { simulated, pauses: pausesAt(direction, levels) });
    return judge(trace, { ...focus, unattended }, [{ see: 'muted', side }]).outcome;
  };

  test("fails, if simulated, where sound fills the modem's pauses, but not for one lost frame", () => {
    expect([muted([-5, -9, -4], [side]), muted([-50, -9, -50], [side])]).toEqual(['fail', 'pass']);
  });

  test('is left to a person, if real; unattended it passes only where every pause is quiet', () => {
    expect(muted([-50, -50, -50], [other], false)).toBe('unobservable');
    expect(muted([-50, -50, -50], [other], true)).toBe('pass');
    expect(muted([-50, -9, -50], [other], true)).toBe('unobservable');
  });

  test('is not shown to be muted by a dead line', () => {
    expect(outcome({ see: 'muted', side }, [])).toBe('fail');
  });
});

test('an IVS may open its audio between T5 and a late request, but not during its MSD', () => {
  const muted = (events, now) =>
    outcome({ see: 'muted', side: 'IVS' }, [signal('START', 7), ...events], { now });
  const transfer = [signal('SYNC', 8), signal('ACK', 11)];
  expect(muted([speech('uplink', 6, 8)], 8)).toBe('pending');
  expect(muted([speech('uplink', 6, 8), ...transfer])).toBe('pass');
  expect(muted([speech('uplink', 6, 10), ...transfer])).toBe('fail');
});

test('a trace that was stored without pauses is judged by its speech alone', () => {
  const muted = (...more) => judge(traceOf([...TRANSFER, ...more]), focus, [{ see: 'muted', side: 'IVS' }]);
  expect(muted()).toMatchObject({ outcome: 'pass', evidence: { seen: 'none in 3.0 s' } });
  expect(muted(speech('uplink', 2, 3)).outcome).toBe('fail');
});
