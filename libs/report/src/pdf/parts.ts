import type { Content, TableCell } from 'pdfmake/interfaces';
import { LINE_ONLY_MEANING, verdictLabel } from '#test-run';
import { deviceLabel } from '../build/devices';
import type { Mark } from '../build/text-origin';
import type { Device, Origin, Outcome, Totals } from '../model/common';
import type { SessionLine } from '../model/overviews';
import type { Report } from '../model/report';
import { rulesName } from '../rules-wording';
import {
  faultElsewhereNote,
  groupName,
  passNotes,
  percent,
  SKIPPED_CHECK_MEANING,
  textNote,
} from '../wording';
import {
  BAD,
  band,
  banner,
  chip,
  type Column,
  GOOD,
  heading,
  MUTED,
  OUTCOME_TONES,
  QUIET,
  small,
  subheading,
  table,
  tiles,
  WARN,
} from './theme';

/** The figures, and below them what qualifies the passes. */
export function totalsSummary(report: Report, origin: Origin, totals: Totals): Content[] {
  const elsewhere = faultElsewhereNote(totals);
  return [
    totalsTiles(totals),
    ...(elsewhere ? [banner(`${elsewhere}.`, QUIET)] : []),
    ...passNotes(report, origin, totals).map((note) => banner(`${note}.`, WARN)),
  ];
}

export const outcomeChip = (
  outcome: Outcome,
  steps?: { lineOnly?: number[]; skippedChecks?: number[] },
): TableCell =>
  chip(
    verdictLabel(outcome, steps?.lineOnly, steps?.skippedChecks).replaceAll(', ', ',\n'),
    OUTCOME_TONES[outcome],
  );

/** With a line below it, if it is not the standard's own text. */
export function marked(content: Content, mark: Mark): Content {
  const text = textNote(mark);
  return text ? { stack: [content, { text, fontSize: 6.5, color: WARN.color }] } : content;
}

function totalsTiles(totals: Totals): Content {
  const { faultElsewhere = 0 } = totals;
  const failed = totals.NO - faultElsewhere;
  return tiles([
    { value: percent(totals.success), label: 'success,\nOK / (OK + NO)' },
    { value: String(totals.OK), label: 'OK, passed', tone: totals.OK > 0 ? GOOD : QUIET },
    { value: String(failed), label: 'NO, failed', tone: failed > 0 ? BAD : QUIET },
    ...(faultElsewhere > 0
      ? [{ value: String(faultElsewhere), label: 'NO, not its fault', tone: QUIET }]
      : []),
    ...(totals.doesNotApply === undefined
      ? [{ value: String(totals.NA), label: 'NA, not applicable', tone: QUIET }]
      : [
          { value: String(totals.doesNotApply), label: 'NA, does not apply', tone: QUIET },
          { value: String(totals.closedAsNA), label: 'closed as NA', tone: QUIET },
        ]),
    { value: String(totals.OT), label: 'OT, out of time', tone: totals.OT > 0 ? WARN : QUIET },
    ...(totals.open > 0 ? [{ value: String(totals.open), label: 'without a verdict', tone: WARN }] : []),
  ]);
}

export const TOTALS_COLUMNS: readonly Column[] = [
  ['OK', 32, 'right'],
  ['NO', 28, 'right'],
  ['NA', 28, 'right'],
  ['OT', 26, 'right'],
  ['Open', 32, 'right'],
  ['Success', 44, 'right'],
];

export function failures({ NO, faultElsewhere = 0 }: Totals): TableCell {
  const count = { text: String(NO), ...(NO > faultElsewhere && { color: BAD.color, bold: true }) };
  const elsewhere = faultElsewhere > 0 ? [{ text: `${faultElsewhere}°`, fontSize: 7, color: MUTED }] : [];
  return { stack: [count, ...elsewhere], alignment: 'right' };
}

export function passes({ OK, lineOnly, skippedChecks }: Totals): TableCell {
  const parts = [lineOnly && `${lineOnly}†`, skippedChecks && `${skippedChecks}‡`].flatMap((text) =>
    text ? { text, fontSize: 7, color: WARN.color } : [],
  );
  return parts.length > 0 ? { stack: [String(OK), ...parts], alignment: 'right' } : String(OK);
}

/** Explains the marks of `passes` and `failures` that the totals have. */
export const passesLegend = (totals: readonly (Totals | null)[]): Content[] => [
  ...(totals.some((of) => of?.lineOnly) ? [small(`† Of these, line only: ${LINE_ONLY_MEANING}.`)] : []),
  ...(totals.some((of) => of?.skippedChecks) ? [small(`‡ In these, ${SKIPPED_CHECK_MEANING}.`)] : []),
  ...(totals.some((of) => of?.faultElsewhere)
    ? [small("° Of these, agreed not to be this device's fault.")]
    : []),
];

export function totalsCells(totals: Totals): TableCell[] {
  const { NA, OT, open, success } = totals;
  return [passes(totals), failures(totals), String(NA), String(OT), String(open), percent(success)];
}

export const approvalCell = ({ approval, rules }: SessionLine): TableCell => ({
  text: rules ? `${approval}\n${rulesName(rules)}` : approval,
  fontSize: 7.5,
  color: approval === 'approved' ? MUTED : WARN.color,
});

/** Rows with a band above each group of tests. */
export function grouped<T extends { group: string }>(
  report: Report,
  tests: readonly T[],
  columns: number,
  row: (test: T) => TableCell[],
): TableCell[][] {
  return tests.flatMap((test, i) =>
    test.group === tests[i - 1]?.group
      ? [row(test)]
      : [band(groupName(report, test.group), columns), row(test)],
  );
}

export function devicesTable(devices: readonly Device[]): Content {
  const rows = devices.flatMap((device) =>
    device.revisions.map(({ number, hardware, software, ifs }): TableCell[] => {
      const deviations = ifs.filter((item) => item.deviation).map(({ id }) => id);
      return [
        device.role,
        { stack: [{ text: device.name, bold: true }, ...(device.simulated ? [small('simulated')] : [])] },
        device.company ?? '–',
        String(number),
        hardware,
        software,
        deviations.length > 0 ? { text: deviations.join(', '), color: BAD.color, fontSize: 7.5 } : 'none',
      ];
    }),
  );
  const columns: Column[] = [
    ['Role', 34],
    ['Device', '*'],
    ['Company', '*'],
    ['Rev.', 28],
    ['Hardware', 62],
    ['Software', 62],
    ['IFS deviations', 88],
  ];
  return table(columns, rows);
}

const MAX_REVISION_COLUMNS = 4;

export function ifsSection(devices: readonly Device[]): Content[] {
  const pieces = devices.flatMap((device) =>
    chunks(
      device.revisions.filter(({ ifs }) => ifs.length > 0),
      MAX_REVISION_COLUMNS,
    ).map((revisions) => ({ device, revisions })),
  );
  const statuses = new Set(
    devices.flatMap(({ revisions }) => revisions.flatMap(({ ifs }) => ifs.map((of) => of.status))),
  );
  const choices = [...statuses]
    .filter((status) => status.startsWith('o.'))
    .map((status) => `${status}: at least one of these. `);
  return pieces.map(({ device, revisions }, piece) => {
    const answer = ({ answer, deviation }: Device['revisions'][0]['ifs'][0]): TableCell =>
      deviation ? chip('N, deviation', BAD) : (answer ?? '–');
    const rows = revisions[0].ifs.map((item, i) => [
      { text: item.id, fontSize: 7.5 },
      marked(item.title, item),
      item.status,
      ...revisions.map(({ ifs }) => answer(ifs[i])),
    ]);
    return table(
      [
        ['Item', 112],
        ['Feature', '*'],
        ['Status', 38],
        ...revisions.map(({ number }): Column => [`Rev. ${number}`, 66, 'center']),
      ],
      rows,
      ...(piece === 0
        ? [
            heading('Declared features (IFS)'),
            small(
              `m: mandatory. o: optional. ${choices.join('')}A mandatory item answered N is a deviation.`,
            ),
          ]
        : []),
      subheading(`${device.role}: ${deviceLabel(device)}`),
    );
  });
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}
