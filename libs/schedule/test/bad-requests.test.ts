import fc from 'fast-check';
import { InputError } from '#errors';
import { parseScheduleRequest, schedule } from '#schedule';
import { ivs, psap, session } from './small';

const good = { slots: ['1', '2'], devices: [ivs('a'), ivs('b', { unavailable: ['2'] }), psap('p')] };

test.each([
  [/slots is missing/, { slots: undefined }],
  [/slot "1" is listed twice/, { slots: ['1', '2', '1'] }],
  [/slots has more than the limit of 200/, { slots: Array(201).fill(0) }],
  [/device "a" is listed twice/, { devices: [ivs('a'), psap('a')] }],
  [/devices\[0\].role must be IVS or PSAP/, { devices: [ivs('a', { role: 'car' })] }],
  [/devices\[0\].parallel must be a whole number from 1/, { devices: [ivs('a', { parallel: 0 })] }],
  [/devices\[0\] has the unknown field unavailble/, { devices: [ivs('a', { unavailble: [] })] }],
  [/unavailable of "a" names the slot "9"/, { devices: [ivs('a', { unavailable: ['9'] })] }],
  [/testBeds must be a whole number/, { testBeds: 1.5 }],
  [/from names the slot "9"/, { from: '9' }],
  [/bookings\[0\] names the device "x"/, { bookings: [{ slot: '1', devices: ['x'] }] }],
  [/met\[0\] has the PSAP "p" as its ivs/, { met: [{ ivs: 'p', psap: 'a' }] }],
  [/pinned\[0\] cannot be kept. b is unavailable in 2/, { pinned: [session('2 b p')] }],
  [/pinned\[1\] cannot be kept. p is fully booked in 1/, { pinned: [session('1 a p'), session('1 b p')] }],
])('%s', async (message, change) => {
  const error = await schedule({ ...good, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a long list is read no further than its first problems', () => {
  let read = 0;
  const met = Array(1000).fill({
    get ivs() {
      return ++read;
    },
  });
  expect(() => parseScheduleRequest({ ...good, met })).toThrow(/met\[0\].ivs must be text/);
  expect(read).toBeLessThan(50);
});

test('letter case in a role, spaces around a name, a quoted number and null for "not given" are no faults', () => {
  const request = { slots: [' 1'], testBeds: '2', devices: [ivs('a ', { role: 'ivs', parallel: null })] };
  expect(parseScheduleRequest(request)).toEqual({ slots: ['1'], testBeds: 2, devices: [ivs('a')] });
});

test('any JSON in any field gives a request or a message', () => {
  const key = fc.constantFrom(
    'slots',
    'devices',
    'testBeds',
    'pinned',
    'bookings',
    'previous',
    'met',
    'from',
  );
  fc.assert(
    fc.property(key, fc.jsonValue(), (name, value) => {
      try {
        return Array.isArray(parseScheduleRequest({ ...good, [name]: value }).devices);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
