import fc from 'fast-check';
import { parseDecimal, parseMoment } from '#tabular';
import { fuzzRuns } from '../../errors/test/fuzzing';

function instant(text) {
  const { day, clock, offset } = parseMoment(text);
  return new Date((day.dmy ?? day.mdy) + clock - (offset ?? 0)).toISOString();
}

test.each([
  '2026-10-13T15:00:00',
  '2026-10-13 15:00:00,000',
  '2026-10-13T17:00:00+02:00',
  '2026-10-13T13:30:00-0130',
  '2026-10-13 17:00:00 CEST',
  '2026/10/13 15:00',
  '20261013T150000Z',
  '13.10.2026 15:00 Uhr',
  '13.10.26 15.00.00',
  '13/10/2026, 15:00:00',
  '10/13/2026 3:00:00 PM',
  '13-Oct-26 15:00',
  'Tue, 13 Oct 2026 15:00:00 GMT',
  'October 13th, 2026 at 3:00 p.m.',
  '13. Oktober 2026 15:00',
  'mar. 13 oct. 2026 15:00',
  '1791903600',
  '1791903600000',
  '46308,625',
])('%s', (text) => expect(instant(text)).toBe('2026-10-13T15:00:00.000Z'));

test('01/02/2026 keeps both readings', () => {
  expect(parseMoment('01/02/2026').day).toEqual({ dmy: Date.UTC(2026, 1, 1), mdy: Date.UTC(2026, 0, 2) });
});

test('12 AM is midnight', () =>
  expect(parseMoment('12:00:01 AM')).toEqual({ day: null, clock: 1000, offset: null }));

test.each(['2026-02-30', '13/13/2026', '25:00', '09:00 XYZ', 'soon', '7.25', ''])(
  '"%s" is no time',
  (text) => {
    expect(parseMoment(text)).toBeNull();
  },
);

test('a decimal comma reads like a point', () => {
  const texts = ['6,5', '6.500', '65e-1', '６．５', '1,2,3', '0x10', ''];
  expect(texts.map(parseDecimal)).toEqual([6.5, 6.5, 6.5, 6.5, null, null, null]);
});

test('any text gives a finite time or none', () => {
  const piece = fc.constantFrom('2026', '13', '1', '00', ':', '-', '/', '.', ' ', 'T', 'Z', '+', 'pm', 'oct');
  const property = fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
    const moment = parseMoment(pieces.join(''));
    const numbers = [moment?.clock, moment?.offset, moment?.day?.dmy, moment?.day?.mdy];
    expect(numbers.every((number) => Number.isFinite(number ?? 0))).toBe(true);
  });
  fc.assert(property, fuzzRuns(500));
});
