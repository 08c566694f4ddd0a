import { countsOf, standingOf, sumOf, totalsOf } from '../src';

const ran = (verdict, marks) => ({ standing: standingOf({ verdict }, false), ...marks });
const unrun = (applies) => ({ standing: standingOf(null, applies) });

test('NA is what was closed and what does not apply, and an open test is in no percentage', () => {
  const marks = { lineOnly: true, skippedChecks: true };
  const runs = countsOf([
    ran('OK', marks),
    ran('OK'),
    ran('OK'),
    ran('NO', marks),
    ran('NA'),
    ran('OT'),
    ran(null),
  ]);
  expect(totalsOf(sumOf([runs, countsOf([unrun(false), unrun(false), unrun(true)])]))).toEqual({
    ...{ OK: 3, NO: 1, NA: 3, OT: 1, open: 2 },
    ...{ closedAsNA: 1, doesNotApply: 2, lineOnly: 1, skippedChecks: 1 },
    ...{ success: 75, naShare: 37.5, otShare: 12.5 },
  });
});
