import { type Sheet, writeCsv, writeXlsx } from '#tabular';
import { ruleApplied } from '../build/rewording';
import type { Report } from '../model/report';
import { rulesFacts } from '../rules-wording';
import { reportHash } from '../signature/canonical';
import { catalogNames, KIND_NAMES, ownSecondsNote, readingPlace, textNote } from '../wording';
import { deviceSheets } from './device-sheets';
import { eventSheets } from './event-sheets';
import { junitXml } from './junit';
import { sessionSheets } from './session-sheets';
import { LINE_ONLY } from './sheet-parts';

export type ExportFormat = 'xlsx' | 'csv' | 'junit';

/** A report as tables. The first holds its results. */
function sheetsOf(report: Report): Sheet[] {
  if (report.kind === 'session') return sessionSheets(report);
  return report.kind === 'device' ? deviceSheets(report) : eventSheets(report);
}

/** These formats carry no signature, so each names the report that it was taken from. */
export async function exportReport(report: Report, format: ExportFormat): Promise<Buffer> {
  const { basis, event } = report;
  const source = report.status === 'draft' ? 'unsigned draft' : reportHash(report);
  const ownSeconds = ownSecondsNote(report);
  const about = {
    Report: source,
    Kind: KIND_NAMES[report.kind],
    Title: report.title,
    Event: event.name,
    Revision: String(report.revision),
    Issued: report.issuedAt,
    Standard: basis.standard,
    'Coding profile': basis.codingProfiles.join(', '),
    Scope: basis.statements.join(' '),
    ...(ownSeconds && { 'KPI 5': ownSeconds }),
    Catalogue: catalogNames(report),
    ...Object.fromEntries(rulesFacts(report).map(([label, text]) => [label, text.replaceAll('\u00a0', ' ')])),
  };
  if (format === 'junit') return Buffer.from(junitXml(report, about));
  const sheets = sheetsOf(report);
  if (format === 'csv') {
    const [{ rows }] = sheets;
    // Scripts may read the columns by their places, so newer ones follow this one.
    const place = rows[0].indexOf(LINE_ONLY);
    return writeCsv(rows.map((row, i) => row.toSpliced(place, 0, i === 0 ? 'Report' : source)));
  }
  const readings = basis.readings.map((reading) => [
    `Reading: ${readingPlace(reading)}`,
    ruleApplied(reading.text),
    ...(reading.textOrigin ? [textNote(reading)] : []),
  ]);
  return writeXlsx([
    { name: 'About', rows: [['Field', 'Value'], ...Object.entries(about), ...readings] },
    ...sheets,
  ]);
}
