import type { Report } from '../model/report';
import { catalogNames, textNote } from '../wording';
import { type Case, suitesOf } from './junit-cases';

/** XML 1.0 cannot hold most control characters, even escaped. */
const escape = (text: string): string =>
  text
    .replace(/[<>&"\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, '\ufffd');

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}="${escape(String(value))}"`)
    .join(' ');

/** A test that was begun and never ended, or ran out of time, must not look like one that was left out on purpose. */
function resultOf({ outcome, excused }: Case): 'pass' | 'failure' | 'error' | 'skipped' {
  if (outcome === 'OK') return 'pass';
  if (outcome === 'NO' && !excused) return 'failure';
  return outcome === 'unfinished' || outcome === 'OT' ? 'error' : 'skipped';
}

function counts(cases: readonly Case[]): Record<string, number> {
  const count = (result: string): number => cases.filter((item) => resultOf(item) === result).length;
  return {
    tests: cases.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };
}

function resultXml(item: Case): string {
  const { outcome, note, details = [] } = item;
  const result = resultOf(item);
  if (result === 'pass') return note ? `<system-out>${escape(note)}</system-out>` : '';
  const message = note ? `${outcome}: ${note}` : outcome;
  if (result === 'skipped') return `<skipped ${attributes({ message })}/>`;
  const text = (details.length > 0 ? details : [message]).map(escape).join('\n');
  return `<${result} ${attributes({ message, type: outcome })}>${text}</${result}>`;
}

function caseXml(report: Report, suite: string, item: Case): string {
  const { id, title, lineOnly, skippedChecks, faultOf, rules, catalogHash } = item;
  const catalog = catalogHash && report.basis.catalogs?.length !== 1 && catalogNames(report, catalogHash);
  const properties = Object.entries({
    lineOnly,
    skippedChecks,
    catalog,
    text: textNote(item),
    faultOf,
    rules,
  })
    .flatMap(([name, value]) => (value ? `<property ${attributes({ name, value: String(value) })}/>` : []))
    .join('');
  const marks = properties && `<properties>${properties}</properties>`;
  return `    <testcase ${attributes({ classname: suite, name: `${id} ${title}` })}>${marks}${resultXml(item)}</testcase>`;
}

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
