import type { Mark } from '../build/text-origin';
import type { Origin, Outcome, Totals } from '../model/common';
import type { Report } from '../model/report';
import { catalogNames, namesOf, ORIGIN_NAMES, passNotes, testNote, textNote } from '../wording';

interface Case extends Mark {
  id: string;
  title: string;
  outcome: Outcome | 'withheld';
  note: string | null;
  /** The steps, or in an event's report how many passes. */
  lineOnly?: readonly number[] | number;
  skippedChecks?: readonly number[] | number;
  catalogHash?: string;
}

interface Suite {
  name: string;
  cases: Case[];
}

const mark = (origin?: Origin): string => (origin === 'simulated' ? ', with a simulator' : '');

function suitesOf(report: Report): Suite[] {
  if (report.kind === 'session') {
    return report.sheets.map(({ technology, tests }) => ({
      name: `${report.title}, ${technology}${mark(report.session.origin)}`,
      cases: tests.map((test) => ({
        ...test,
        note: testNote(test),
        lineOnly: test.runs.at(-1)?.lineOnly,
        skippedChecks: test.runs.at(-1)?.skippedChecks,
      })),
    }));
  }
  if (report.kind === 'device') {
    return report.matrix.columns.map(({ sessionId, partnerIds, technology }, i) => ({
      name: `${namesOf(partnerIds, report.partners)}, ${technology}${mark(report.sessions.find(({ id }) => id === sessionId)?.origin)}`,
      cases: report.matrix.rows.flatMap(({ id, title, cells }) =>
        cells[i] ? [{ id, title, ...cells[i] }] : [],
      ),
    }));
  }
  return report.results.map(({ origin, tests }) => ({
    name: ORIGIN_NAMES[origin],
    cases: tests.map(({ totals, ...test }) => ({ ...test, ...overall(report, origin, totals) })),
  }));
}

function overall(report: Report, origin: Origin, totals: Totals | null): Omit<Case, 'id' | 'title'> {
  if (!totals) return { outcome: 'withheld', note: null };
  const { OK, NO, lineOnly, skippedChecks } = totals;
  const note = [`${NO} of ${OK + NO} failed`, ...passNotes(report, origin, totals)].join('; ');
  return { outcome: NO > 0 ? 'NO' : OK > 0 ? 'OK' : 'not run', note, lineOnly, skippedChecks };
}

/** XML 1.0 cannot hold most control characters, even escaped. */
const escape = (text: string): string =>
  text
    .replace(/[<>&"\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, '\ufffd');

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}="${escape(String(value))}"`)
    .join(' ');

function counts(cases: readonly Case[]): Record<string, number> {
  const failures = cases.filter(({ outcome }) => outcome === 'NO').length;
  const passed = cases.filter(({ outcome }) => outcome === 'OK').length;
  return { tests: cases.length, failures, errors: 0, skipped: cases.length - failures - passed };
}

function caseXml(report: Report, suite: string, item: Case): string {
  const { id, title, outcome, note, lineOnly, skippedChecks, catalogHash } = item;
  const catalog = catalogHash && report.basis.catalogs?.length !== 1 && catalogNames(report, catalogHash);
  const properties = Object.entries({ lineOnly, skippedChecks, catalog, text: textNote(item) })
    .flatMap(([name, value]) => (value ? `<property ${attributes({ name, value: String(value) })}/>` : []))
    .join('');
  const marks = properties && `<properties>${properties}</properties>`;
  const message = attributes({ message: note ? `${outcome}: ${note}` : outcome });
  const passed = note ? `<system-out>${escape(note)}</system-out>` : '';
  const body = outcome === 'OK' ? passed : `<${outcome === 'NO' ? 'failure' : 'skipped'} ${message}/>`;
  return `    <testcase ${attributes({ classname: suite, name: `${id} ${title}` })}>${marks}${body}</testcase>`;
}

/** OK passes, NO fails, and everything else is skipped with its reason. */
export function junitXml(report: Report, properties: Record<string, string>): string {
  const suites = suitesOf(report);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${attributes({ name: report.title, ...counts(suites.flatMap(({ cases }) => cases)) })}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite ${attributes({ name, ...counts(cases) })}>`,
      '    <properties>',
      ...Object.entries(properties).map(
        ([name, value]) => `      <property ${attributes({ name, value })}/>`,
      ),
      '    </properties>',
      ...cases.map((item) => caseXml(report, name, item)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
