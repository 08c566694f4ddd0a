import { conjunctsOf } from '#catalog';
import { InputError } from '#errors';
import { type Cell, type CellKind, fold, parseDecimal, quote } from '#tabular';
import { isBlank, yesOrNo } from '../words';
import {
  parseCalls,
  parseDiagram,
  parseEntries,
  parseSettings,
  printCall,
  printDiagram,
  printEntry,
  printSettings,
  type Settings,
} from './notation';

/** How one kind of value stands in a cell. */
export interface CellType {
  /** Gets no empty text. Throws an InputError whose message goes after the cell's place. */
  read(text: string, kind?: CellKind): unknown;
  write(value: never): Cell;
  /** A spreadsheet may hold it as a number. */
  numeric?: boolean;
  /** It may go on in the rows below. */
  runsOn?: boolean;
  /** Whether a spreadsheet that took the text for this number may have dropped zeros from it. */
  mayLoseZeros?(text: string): boolean;
}

/** A dash stands for "none" where it could be no value. */
const isDash = (text: string): boolean => /^[-–—]+$/.test(text);

export const text: CellType = {
  read: (cell) => cell,
  write: (value: string) => value,
  mayLoseZeros: (cell) => cell.includes('.'),
};

export const id: CellType = {
  ...text,
  read: (cell) => (isDash(cell) ? undefined : cell),
  mayLoseZeros: () => true,
};

export const ids: CellType = {
  ...id,
  read: (cell) => (isDash(cell) ? [] : cell.split(/[\s,;]+/).filter(Boolean)),
  write: (value: string[]) => value.join(', '),
};

export const status: CellType = {
  read: (cell) => cell.replace(/^(m|o|n\/a)(?=$|\.)/i, (start) => start.toLowerCase()),
  write: (value: string) => value,
};

/** Each value with its other spellings. What is none of them is left for the schema to refuse. */
export function oneOf(spellings: Record<string, string[]>): CellType {
  const values = new Map(
    Object.entries(spellings).flatMap(([value, more]) => [value, ...more].map((one) => [fold(one), value])),
  );
  return {
    read: (cell) => (isDash(cell) ? undefined : (values.get(fold(cell)) ?? cell)),
    write: (value: string) => value,
  };
}

export const flag: CellType = {
  read(cell) {
    const value = /^[x✓✔☑]$/i.test(cell) || (!isBlank(cell) && yesOrNo(cell));
    if (value === undefined) throw new InputError(`${quote(cell)} is not yes or no`);
    return value;
  },
  write: (value: boolean) => (value ? 'yes' : null),
  numeric: true,
};

export const whole: CellType = {
  read(cell) {
    if (isBlank(cell)) return undefined;
    const value = parseDecimal(cell.replace(/^(kpi|step)\s*|\)$/gi, ''));
    if (value === null) throw new InputError(`${quote(cell)} is not a whole number`);
    return value;
  },
  write: (value: number) => value,
  numeric: true,
};

/** `6,5`, `6.5 s` or `98.5 %` */
export const decimal: CellType = {
  read(cell, kind) {
    const digits = cell.replace(/\s?(%|s|secs?|seconds?)$/i, '').replace(/(?<=\d)\s(?=\d{3}\b)/g, '');
    const value = parseDecimal(digits);
    if (value === null) throw new InputError(`${quote(cell)} is not a number`);
    if (kind === 'percent') return Number((value * 100).toPrecision(15));
    if (!kind && !cell.endsWith('%') && /^[1-9]\d?[.,]\d{3}$/.test(digits)) {
      const [small, large] = [digits.replace(',', '.'), digits.replace(/[.,]/, '')];
      throw new InputError(`${quote(cell)} may be ${large} or a fraction; write ${large} or ${small}0`);
    }
    return value;
  },
  // A spreadsheet keeps 15 digits.
  write: (value: number) => (Number(value.toPrecision(15)) === value ? value : String(value)),
  numeric: true,
};

export const entries: CellType = {
  ...text,
  read: parseEntries,
  write: (value: string[]) => value.map(printEntry).join('\n'),
  runsOn: true,
};

export const formula: CellType = {
  ...id,
  read(cell) {
    try {
      return isDash(cell) ? [] : conjunctsOf(cell);
    } catch {
      // The catalogue's check says what is amiss.
      return [cell.replace(/\s+/g, ' ')];
    }
  },
  write: (value: string[]) => value.join(' AND '),
  runsOn: true,
};

export const diagram: CellType = { read: parseDiagram, write: printDiagram };

export const settings: CellType = {
  read: (cell) => (isDash(cell) ? undefined : parseSettings(cell)),
  write: printSettings,
};

export const action: CellType = {
  read(cell) {
    const calls = isDash(cell) ? [] : parseCalls('do', cell);
    if (calls.length > 1) throw new InputError('a step has one action; give each its own step');
    return calls[0];
  },
  write: (value: Settings) => printCall('do', value),
};

export const observations: CellType = {
  read: (cell) => (isDash(cell) ? [] : parseCalls('see', cell)),
  write: (value: Settings[]) => value.map((one) => printCall('see', one)).join('\n'),
};
