import type { CatalogFault } from '#catalog';
import { columnName, quote } from '#tabular';

export interface Place {
  sheet: string;
  row?: number;
  /** From 0. Absent where the sheet lacks the column. */
  column?: number;
  heading?: string;
}

const SHOWN_NUMBERS = 5;

export function describePlace({ sheet, row, column, heading }: Place): string {
  const where = column === undefined ? heading : `${columnName(column)} (${heading})`;
  return [`Sheet ${sheet}`, row && `row ${row}`, where && `column ${where}`].filter(Boolean).join(', ');
}

/** The faults and doubts of one workbook. */
export class Findings {
  private readonly found: { place: Place; message: string }[] = [];
  private readonly unreadable = new Set<string>();
  private readonly remarks: string[] = [];
  private readonly numbers = new Map<string, string[]>();

  get hasFaults(): boolean {
    return this.found.length > 0;
  }

  /** A cell that could not be read gets no second fault for being missing. */
  fault(place: Place, message: string): void {
    if (!this.unreadable.has(describePlace(place))) this.found.push({ place, message });
  }

  cannotRead(place: Place, message: string): void {
    this.fault(place, message.replace(/\.$/, ''));
    this.unreadable.add(describePlace(place));
  }

  notice(text: string): void {
    this.remarks.push(text);
  }

  /** A cell that should be text is a number. */
  number({ row, ...column }: Place, text: string): void {
    const cells = this.numbers.get(describePlace(column)) ?? [];
    cells.push(`${quote(text)} in row ${row}`);
    this.numbers.set(describePlace(column), cells);
  }

  /** Sheet by sheet, from the top. */
  faults(sheets: readonly string[]): CatalogFault[] {
    const rank = ({ sheet, row = 0 }: Place): number => sheets.indexOf(sheet) * 1e7 + row;
    return this.found
      .toSorted((a, b) => rank(a.place) - rank(b.place) || (a.place.column ?? 0) - (b.place.column ?? 0))
      .map(({ place, message }) => ({ path: [], place: describePlace(place), message }));
  }

  notices(): string[] {
    const numbers = [...this.numbers].map(([column, cells]) => {
      const more = cells.length > SHOWN_NUMBERS ? ` and ${cells.length - SHOWN_NUMBERS} more` : '';
      return `${column} holds numbers, read as ${cells.slice(0, SHOWN_NUMBERS).join(', ')}${more}. A spreadsheet turns 7.10 into 7.1 and 007 into 7: if it did, format the column as text and type them again.`;
    });
    return [...this.remarks, ...numbers];
  }
}
