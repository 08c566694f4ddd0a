export { type DateOrder, DAY_MS, type Moment, parseMoment } from './dates';
export { readText } from './encoding';
export { parseDecimal } from './numbers';
export {
  checkFileSize,
  fold,
  formatOf,
  type NamedSheet,
  openSheets,
  openTables,
  quote,
  type Table,
  type TableSpec,
} from './table';
export type { CellKind, Row, TableLimits, TableSource } from './types';
export { type Cell, csvLines, type Sheet, writeCsv, writeXlsx } from './write';
export { columnName } from './xlsx-values';
