import fc from 'fast-check';
import { computeKpis } from '#kpi';
import { kpiSpread, SpreadOfKpi } from '../src';

const anyCall = fc
  .record({ pair: fc.nat(11), blockedSeconds: fc.nat(20) })
  .map(({ pair, blockedSeconds }) => ({
    ...{ kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds },
    devices: [{ id: `ivs-${pair}` }, { id: 'psap' }],
  }));
const over = (calls) => computeKpis(calls)[4];

test('a spread that starts from another has the calls of both, and leaves that one as it was', () => {
  const calls = fc.array(anyCall, { maxLength: 40, size: 'max' });
  const property = fc.property(calls, calls, (first, more) => {
    const [base, grown, again] = [0, 1, 2].map(() => new SpreadOfKpi(5, over, false));
    first.forEach((call) => base.add(call));
    base.spread();
    grown.startFrom(base);
    more.forEach((call) => grown.add(call));
    expect(grown.spread()).toEqual(kpiSpread(5, [...first, ...more], over, false));
    again.startFrom(base);
    expect(again.spread()).toEqual(kpiSpread(5, first, over, false));
  });
  fc.assert(property, { seed: 1 });
});
