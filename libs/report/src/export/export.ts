import { writeCsv, writeXlsx } from '#tabular';
import type { Report } from '../model/report';
import { reportHash } from '../signature/canonical';
import { KIND_NAMES } from '../wording';
import { junitXml } from './junit';
import { sheetsOf } from './sheets';

export type ExportFormat = 'xlsx' | 'csv' | 'junit';

/** These formats carry no signature, so each names the report that it was taken from. */
export async function exportReport(report: Report, format: ExportFormat): Promise<Buffer> {
  const { basis, event } = report;
  const source = report.status === 'draft' ? 'unsigned draft' : reportHash(report);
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
  };
  if (format === 'junit') return Buffer.from(junitXml(report, about));
  const sheets = sheetsOf(report);
  if (format === 'csv')
    return writeCsv(sheets[0].rows.map((row, i) => [...row, i === 0 ? 'Report' : source]));
  const readings = basis.readings.map(({ place, text }) => [`Reading: ${place}`, text]);
  return writeXlsx([
    { name: 'About', rows: [['Field', 'Value'], ...Object.entries(about), ...readings] },
    ...sheets,
  ]);
}
