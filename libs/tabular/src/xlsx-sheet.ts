import { InputError } from '#errors';
import { mebibytes } from './source';
import {
  type Grid,
  MAX_COLUMNS,
  MAX_ROW_CHARACTERS,
  type Row,
  type TableLimits,
  type TableSource,
} from './types';
import { Archive, type Attributes, type XmlVisitor } from './xlsx-archive';
import { dateText, numberText, unescapeText } from './xlsx-values';
import { readWorkbook, type Workbook } from './xlsx-workbook';

/** `C7` is column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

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
    private readonly maxLength: number,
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
    if (name === 'c') this.put(this.value());
    else if (name === 'row') this.finished.push(this.row);
    else if (name === 'rPh') this.phonetic = false;
  }

  private value(): string {
    const { t: type = 'n', s: style } = this.cell;
    const { strings, isDate, date1904 } = this.workbook;
    // A formula that was never calculated must not pass for an empty cell.
    if (this.stored === '') return this.formula && type !== 'str' ? `=${this.formula}` : '';
    if (type === 's') return strings.at(Number(this.stored));
    if (type === 'b') return this.stored === '0' ? 'FALSE' : 'TRUE';
    if (type !== 'n') return unescapeText(this.stored).trim();
    return isDate[Number(style)] ? dateText(Number(this.stored), date1904) : numberText(this.stored);
  }

  private put(value: string): void {
    const { line, cells } = this.row;
    if (value === '') return;
    if (!(this.column >= 0 && this.column < MAX_COLUMNS)) {
      throw new InputError(`Line ${line}: a cell lies outside the first ${MAX_COLUMNS} columns.`);
    }
    this.checkLength(value.length);
    this.rowLength += value.length;
    // Every row may refer to one long shared text, so the unpacked size does not bound what the cells hold.
    this.sheetLength += value.length + Math.max(0, this.column - cells.length);
    if (this.sheetLength > this.maxLength) {
      throw new InputError(`The sheet's cells hold more than the limit of ${mebibytes(this.maxLength)}.`);
    }
    while (cells.length < this.column) cells.push('');
    cells[this.column] = value;
  }

  private checkLength(more: number): void {
    if (this.rowLength + more <= MAX_ROW_CHARACTERS) return;
    throw new InputError(`Line ${this.row.line}: the row is longer than ${MAX_ROW_CHARACTERS} characters.`);
  }
}

/** The visible sheets of a workbook. */
export async function xlsxGrids(source: TableSource, limits: TableLimits): Promise<Grid[]> {
  const archive = await Archive.open(source, limits.maxUnpackedBytes);
  const workbook = await readWorkbook(archive);
  return workbook.sheets.map(({ name, part }) => ({
    sheet: name,
    async *rows() {
      const visitor = new SheetVisitor(workbook, limits.maxUnpackedBytes);
      const chunks = archive.stream(part, visitor);
      try {
        while (!(await chunks.next()).done) yield visitor.finished.splice(0);
      } finally {
        await chunks.return(undefined);
      }
    },
  }));
}
