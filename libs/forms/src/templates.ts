import { type Catalog, type IfsAnswers, ifsItemsFor, type Role } from '#catalog';
import { writeCsv, writeXlsx } from '#tabular';

export type TableFormat = 'csv' | 'xlsx';

/** A form laid out like the standard's table: blank, or filled in with `answers`. */
export async function writeIfsForm(
  catalog: Catalog,
  role: Role,
  format: TableFormat,
  answers: IfsAnswers = {},
): Promise<Buffer> {
  const rows = [
    ['Item', 'Entity', 'IFS_ID', 'Status', 'Support', 'What Y means'],
    ...ifsItemsFor(catalog, role).map(({ number, title, id, status, explanation }) => [
      number,
      title,
      id,
      status,
      answers[id] ?? null,
      explanation,
    ]),
  ];
  if (format === 'csv') return writeCsv(rows);
  return writeXlsx([{ name: `${role} IFS`, rows, choices: { column: 4, values: ['Y', 'N'] } }]);
}

/** An empty call log. */
export async function callLogTemplate(format: TableFormat): Promise<Buffer> {
  const rows = [['time', 'kind', 'established', 'voice', 'msd', 'blocked_s', 'msd_s', 'comment']];
  return format === 'csv' ? writeCsv(rows) : writeXlsx([{ name: 'Calls', rows }]);
}
