import { confirm } from '#judge';
import { focus, outcome, signal, traceOf } from './traces';

const imported = (simulated, ...openChoices) => ({ simulated: [simulated], profile: 'ts26268', openChoices });

test.each([
  ['PSAP', signal('CRC_FAILED', 3)],
  ['IVS', signal('NACK', 3)],
])('at our %s, a failed CRC counts against a real device only under confirmed tables', (side, event) => {
  const received = (options) =>
    outcome({ see: 'msd-received' }, [signal('START', 1), signal('SYNC', 2), event], options);
  expect(received({ simulated: [side] })).toBe('unobservable');
  expect(received(imported(side, 'blockOrder', 'tailOrder'))).toBe('unobservable');
  expect(received(imported(side, 'tailOrder'))).toBe('fail');
});

test("an MSD whose bits are reversed fails only once the profile's bit order is settled", () => {
  const events = [signal('MSD', 2, { hex: 'C02408' }), { type: 'MSD_SHOWN', at: 3, error: 'broken' }];
  const decoded = (...open) => outcome({ see: 'msd-decoded' }, events, imported('PSAP', ...open));
  expect([decoded('msdBitOrder'), decoded()]).toEqual(['unobservable', 'fail']);
});

test("a clear-down that is not understood fails only once the order of an HL-ACK's fields is settled", () => {
  const acknowledged = (value) => [signal('SYNC', 2), signal('HLACK', 4, { value })];
  const obeyed = (...open) =>
    outcome({ see: 'cleared-on-al-ack' }, acknowledged(2), imported('PSAP', ...open));
  const sent = (...open) =>
    confirm(traceOf(acknowledged(8), imported('IVS', ...open)), focus, { do: 'acknowledge', value: 2 })
      .evidence.seen;
  expect([obeyed('hlAckFirstField'), obeyed()]).toEqual(['unobservable', 'fail']);
  expect([sent('hlAckFirstField'), sent()]).toEqual([
    expect.stringContaining('only guesses'),
    'AL-ACK 8: a fault only if it was told to',
  ]);
});
