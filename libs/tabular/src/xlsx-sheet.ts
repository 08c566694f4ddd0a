import { InputError } from '#errors';
import { mebibytes } from './source';
import {
  type CellKind,
  type Grid,
  MAX_COLUMNS,
  MAX_ROW_CHARACTERS,
  type Row,
  type TableLimits,
  type TableSource,
} from './types';
import { Archive, type Attributes, type XmlVisitor } from './xlsx-archive';
import { type Merge, MergedCells, readMerges } from './xlsx-merges';
import { columnOf, dateText, numberText, unescapeText } from './xlsx-values';
import { readWorkbook, type Workbook } from './xlsx-workbook';

class SheetVisitor implements XmlVisitor {
  readonly finished: Row[] = [];
  private row: Row = { line: 0, cells: [] };
  private rowLength = 0;
  private sheetLength = 0;
  private column = -1;
  private cell: Attributes = {};
  private stored = '';
  private formula = '';
  private within = '';
  private phonetic = false;

  constructor(
    private readonly workbook: Workbook,
    private readonly merged: MergedCells,
    private readonly maxLength: number,
    private readonly withKinds: boolean,
  ) {}

  open(name: string, attributes: Attributes): void {
    this.within = name;
    if (name === 'c') {
      this.cell = attributes;
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      this.stored = this.formula = '';
    } else if (name === 'row') {
      this.row = { line: Number(attributes.r) || this.row.line + 1, cells: [] };
      this.column = -1;
      this.rowLength = 0;
    } else if (name === 'rPh') this.phonetic = true;
  }

  text(text: string): void {
    if (this.within === 'v' || (this.within === 't' && !this.phonetic)) this.stored += text;
    else if (this.within === 'f') this.formula = text;
    this.checkLength(this.stored.length);
  }

  close(name: string): void {
    this.within = '';
    if (name === 'c') this.finishCell();
    else if (name === 'row') this.finishRow();
    else if (name === 'rPh') this.phonetic = false;
  }

  private value(): string {
    const { t: type = 'n', s: style } = this.cell;
    const { strings, numberKinds, date1904 } = this.workbook;
    // A formula that was never calculated must not pass for an empty cell.
    if (this.stored === '') return this.formula && type !== 'str' ? `=${this.formula}` : '';
    if (type === 's') return strings.at(Number(this.stored));
    if (type === 'b') return this.stored === '0' ? 'FALSE' : 'TRUE';
    if (type !== 'n') return unescapeText(this.stored).trim();
    return numberKinds[Number(style)] === 'date'
      ? dateText(Number(this.stored), date1904)
      : numberText(this.stored);
  }

  private kind(): CellKind | undefined {
    const { t: type = 'n', s: style } = this.cell;
    if (this.stored === '') return 'formula';
    if (type === 'n') return this.workbook.numberKinds[Number(style)] ?? 'number';
    if (type === 'd') return 'date';
    return type === 'e' ? 'error' : undefined;
  }

  private finishCell(): void {
    const value = this.value();
    this.put(this.column, value);
    if (this.withKinds && value !== '') (this.row.kinds ??= [])[this.column] = this.kind();
  }

  private finishRow(): void {
    const { row } = this;
    const repeated = this.merged.repeatedOn(row);
    for (const { column } of repeated) if (column < row.cells.length) row.cells[column] = '';
    // A row with nothing of its own only makes the one above taller.
    if (repeated.length > 0 && row.cells.some(Boolean)) {
      for (const { column, value } of repeated) this.put(column, value);
      row.merged = repeated.map(({ column }) => column);
    }
    this.finished.push(row);
  }

  private put(column: number, value: string): void {
    const { line, cells } = this.row;
    if (value === '') return;
    if (!(column >= 0 && column < MAX_COLUMNS)) {
      throw new InputError(`Line ${line}: a cell lies outside the first ${MAX_COLUMNS} columns.`);
    }
    this.checkLength(value.length);
    this.rowLength += value.length;
    // Every row may refer to one long shared text, so the unpacked size does not bound what the cells hold.
    this.sheetLength += value.length + Math.max(0, column - cells.length);
    if (this.sheetLength > this.maxLength) {
      throw new InputError(`The sheet's cells hold more than the limit of ${mebibytes(this.maxLength)}.`);
    }
    while (cells.length < column) cells.push('');
    cells[column] = value;
  }

  private checkLength(more: number): void {
    if (this.rowLength + more <= MAX_ROW_CHARACTERS) return;
    throw new InputError(`Line ${this.row.line}: the row is longer than ${MAX_ROW_CHARACTERS} characters.`);
  }
}

/** The visible sheets of a workbook, and the names of the others. */
export async function xlsxGrids(
  source: TableSource,
  limits: TableLimits,
  withKinds = false,
): Promise<{ grids: Grid[]; hidden: string[] }> {
  const archive = await Archive.open(source, limits.maxUnpackedBytes);
  const workbook = await readWorkbook(archive);
  const grids = workbook.sheets.map(({ name, part }): Grid => {
    let merges: Promise<Merge[]> | undefined;
    return {
      sheet: name,
      async *rows() {
        const merged = new MergedCells(await (merges ??= readMerges(archive, part)));
        const visitor = new SheetVisitor(workbook, merged, limits.maxUnpackedBytes, withKinds);
        const chunks = archive.stream(part, visitor);
        try {
          while (!(await chunks.next()).done) yield visitor.finished.splice(0);
        } finally {
          await chunks.return(undefined);
        }
      },
    };
  });
  return { grids, hidden: workbook.hidden };
}
