export { type DateOrder, DAY_MS, type Moment, parseMoment } from './dates';
export { parseDecimal } from './numbers';
export { fold, openTables, quote, type Table, type TableSpec } from './table';
export type { Row, TableLimits, TableSource } from './types';
export { type Cell, csvLines, type Sheet, writeCsv, writeXlsx } from './write';
