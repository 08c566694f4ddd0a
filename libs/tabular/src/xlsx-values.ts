import { serialToMs } from './dates';
import type { CellKind } from './types';
import { damaged } from './xlsx-archive';

/** Literal text, padding, and brackets with a colour or a locale. `[ss]` is not among them: it shows a duration. */
const NOT_A_FIELD = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi;

/** Whether a number format shows a date or a time. Ids below 164 are built in (ECMA-376, 18.8.30). */
function isDateFormat(id: number, code?: string): boolean {
  if (code !== undefined) return /[dmyhs]/i.test(code.replace(NOT_A_FIELD, ''));
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

/** What a number format makes of a number. */
export function kindOfFormat(id: number, code?: string): CellKind {
  if (isDateFormat(id, code)) return 'date';
  const isPercent = code === undefined ? id === 9 || id === 10 : code.replace(NOT_A_FIELD, '').includes('%');
  return isPercent ? 'percent' : 'number';
}

/** ISO 8601 without a zone; a time alone where there is no day. */
export function dateText(days: number, date1904: boolean): string {
  if (!(days >= 0 && days < 2_900_000)) return String(days);
  const text = new Date(serialToMs(days, date1904)).toISOString().replace(/(\.000)?Z$/, '');
  return days < 1 ? text.slice(11) : text;
}

/** `C7` is column 2. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

/** Column 2 is `C`. */
export const columnName = (column: number): string =>
  (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** Spreadsheets show 15 digits; beyond them is the noise of binary fractions. */
export function numberText(stored: string): string {
  const value = Number(stored);
  return stored.length > 15 && Number.isFinite(value) ? String(Number(value.toPrecision(15))) : stored;
}

/** Control characters are stored as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  const character = (_: string, code: string): string => String.fromCharCode(parseInt(code, 16));
  return text.replace(/_x([\dA-F]{4})_/gi, character).replaceAll('\0', '');
}

/** A workbook's texts, packed as UTF-8: a million of them as strings would take several times the memory. */
export class SharedStrings {
  private readonly bytes: Buffer;
  private ends = new Uint32Array(64);
  private count = 0;

  /** @param capacity The size of their XML. Memory that is never written to costs nothing, and copying to grow would. */
  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
  }

  add(text: string): void {
    const start = this.ends[this.count];
    const end = start + Buffer.byteLength(text);
    if (end > this.bytes.length) throw damaged('its texts are not UTF-8.');
    if (++this.count === this.ends.length) {
      const longer = new Uint32Array(this.count * 2);
      longer.set(this.ends);
      this.ends = longer;
    }
    this.bytes.write(text, start);
    this.ends[this.count] = end;
  }

  at(index: number): string {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count)) {
      throw damaged('a cell refers to a text that is missing.');
    }
    return this.bytes.toString('utf8', this.ends[index], this.ends[index + 1]);
  }
}
