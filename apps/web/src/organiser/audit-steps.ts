import type { AuditedRow } from '#contract';
import { describeEntry, remarkOn } from '../session/entries';

const isFailure = ({ entry }: AuditedRow) => entry.type === 'step' && entry.result === 'fail';

/** One action's rows: a single answer, or many steps with the failures among them. */
function describeAnswers(rows: AuditedRow[]): string {
  const steps = rows.flatMap(({ entry }) => (entry.type === 'step' ? entry.step : []));
  if (rows.length === 1 || steps.length === 0)
    return rows.map(({ entry }) => describeEntry(entry)).join(', ');
  const range = `Steps ${Math.min(...steps)} to ${Math.max(...steps)}`;
  const others = rows.filter(
    ({ entry }) => entry.type !== 'step' || ['fail', 'skipped'].includes(entry.result),
  );
  const exceptions = [...new Set(others.map(({ entry }) => describeEntry(entry)))].join(', ');
  return exceptions ? `${range} answered: ${exceptions}` : `${range} passed`;
}

const remarksOn = (rows: AuditedRow[]) => [
  ...new Set(rows.flatMap((row) => (isFailure(row) ? remarkOn(row) : row.comment) ?? [])),
];

/** What an action did to which steps, and the comments that came with it or that it took back. */
export function describeRows(rows: AuditedRow[]): { title: string; remarks: string[] } {
  const undone = rows.flatMap(({ undid }) => undid ?? []);
  if (undone.length === 0) return { title: describeAnswers(rows), remarks: remarksOn(rows) };
  const said = remarksOn(undone).join('; ');
  return {
    title: `Undo of “${describeAnswers(undone)}”`,
    remarks: [`entered by ${undone[0].author}${said && `: ${said}`}`, ...remarksOn(rows)],
  };
}
