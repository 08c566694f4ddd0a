import type { Content, ContentTable, ContentText, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import type { Outcome } from '../model/common';

export const MARGIN = 44;
/** Of an A4 page, between the margins. */
export const WIDTH = 595 - 2 * MARGIN;

export const INK = '#1c2430';
export const MUTED = '#5b6675';
export const NAVY = '#16365c';
export const RULE = '#d5dae1';
export const PANEL = '#f1f4f8';

export interface Tone {
  color: string;
  fillColor: string;
}

export const GOOD: Tone = { color: '#14622f', fillColor: '#dcf1e2' };
export const BAD: Tone = { color: '#a11616', fillColor: '#fbe0e0' };
export const WARN: Tone = { color: '#7a4b00', fillColor: '#fdf0d0' };
export const QUIET: Tone = { color: MUTED, fillColor: '#eceff3' };

export const OUTCOME_TONES: Record<Outcome, Tone> = {
  OK: GOOD,
  NO: BAD,
  NA: QUIET,
  OT: WARN,
  unfinished: WARN,
  'not run': QUIET,
};

const PADDING = 4;
const ROW_PADDING = 2.5;

const layout = (headerRows: number): CustomTableLayout => ({
  hLineWidth: (i) => (i === 0 ? 0 : i === headerRows ? 0.8 : 0.4),
  hLineColor: (i) => (i === headerRows ? NAVY : RULE),
  vLineWidth: () => 0,
  paddingLeft: () => PADDING,
  paddingRight: () => PADDING,
  paddingTop: () => ROW_PADDING,
  paddingBottom: () => ROW_PADDING,
});

/** A heading, a width in points or `*` for a share of the rest, and an alignment. */
export type Column = readonly [heading: string, width: number | '*', alignment?: 'right' | 'center'];

/** Widths are always fixed: left to itself, pdfmake widens a table past the page to fit one long word. */
export function grid(
  widths: readonly (number | '*')[],
  body: TableCell[][],
  headerRows: number,
): ContentTable {
  const fixed = widths.reduce<number>((sum, width) => sum + (width === '*' ? 0 : width), 0);
  const share = (WIDTH - fixed) / widths.filter((width) => width === '*').length;
  const points = widths.map((width) => (width === '*' ? share : width) - 2 * PADDING);
  return {
    table: {
      widths: points,
      body: joinBands(body, points),
      headerRows,
      keepWithHeaderRows: headerRows > 0 && body.length > headerRows ? 1 : 0,
      dontBreakRows: !body.some(([cell]) => passages.has(cell)),
    },
    layout: layout(headerRows),
    margin: [0, 0, 0, 8],
  };
}

const bands = new WeakSet<TableCell>();
const passages = new WeakSet<TableCell>();

/** Makes one row of a band and the row below it, so that no page ends in a band. */
function joinBands(body: TableCell[][], widths: number[]): TableCell[][] {
  return body.flatMap((row, i) => {
    if (bands.has(row[0])) return [];
    if (!bands.has(body[i - 1]?.[0])) return [row];
    const pair = {
      table: { widths: [...widths], body: [body[i - 1], row] },
      layout: { ...layout(0), hLineWidth: (line: number) => (line === 1 ? 0.4 : 0) },
      margin: [-PADDING, -ROW_PADDING, -PADDING, -ROW_PADDING],
    };
    return [spanning(pair, widths.length)];
  });
}

/**
 * Nothing, not even its titles, where there are no rows.
 * @param titles Headings that must stay on a page with the first row. They repeat with the header.
 */
export function table(columns: readonly Column[], rows: TableCell[][], ...titles: Content[]): Content {
  if (rows.length === 0) return [];
  const header = columns.map(([text, , alignment]) => ({
    text,
    alignment,
    bold: true,
    color: NAVY,
    fontSize: 7.5,
  }));
  const aligned = rows.map((row) =>
    row.map((cell, i) => (typeof cell === 'string' ? { text: cell, alignment: columns[i][2] } : cell)),
  );
  const above = titles.length > 0 ? [titleRow(titles, columns.length)] : [];
  const widths = columns.map(([, width]) => width);
  return grid(widths, [...above, header, ...aligned], above.length + 1);
}

export function titleRow(stack: Content[], columns: number): TableCell[] {
  return spanning(
    { stack, margin: [-PADDING, 0, -PADDING, 0], border: [false, false, false, false] },
    columns,
  );
}

export function spanning(cell: object, columns: number): TableCell[] {
  return [{ ...cell, colSpan: columns } as TableCell, ...Array.from({ length: columns - 1 }, () => ({}))];
}

export function band(text: string, columns: number): TableCell[] {
  const row = spanning({ text, bold: true, fontSize: 7.5, color: NAVY, fillColor: PANEL }, columns);
  bands.add(row[0]);
  return row;
}

/** Whether moving this text to the next page in one piece could leave much of a page empty. */
export const isLong = (text: string): boolean => text.length > 700 || text.split('\n').length > 12;

/** A row for a long text, across the table. It may run on to the next page. */
export function passage(content: ContentText, columns: number): TableCell[] {
  const row = spanning(content, columns);
  passages.add(row[0]);
  return row;
}

/** Label and value, a pair to a line. */
export function facts(pairs: readonly (readonly [string, Content])[], ...titles: Content[]): Content {
  const rows = pairs.map(([label, value]): TableCell[] => [{ text: label, color: MUTED }, value]);
  return titles.length > 0 ? grid([105, '*'], [titleRow(titles, 2), ...rows], 1) : grid([105, '*'], rows, 0);
}

export const heading = (text: string): ContentText => ({
  text,
  fontSize: 13,
  bold: true,
  color: NAVY,
  margin: [0, 10, 0, 3],
});

export const subheading = (text: string): ContentText => ({
  text,
  fontSize: 9.5,
  bold: true,
  margin: [0, 3, 0, 1],
});

export const small = (text: string): ContentText => ({ text, fontSize: 7.5, color: MUTED });

export const note = (text: string): ContentText => ({ ...small(text), margin: [0, 0, 0, 4] });

export const mono = (text: string): ContentText => ({ text, font: 'Mono', fontSize: 7.5 });

export const chip = (text: string, tone: Tone): TableCell => ({
  text,
  ...tone,
  bold: true,
  alignment: 'center',
});

export function banner(text: string, tone: Tone): Content {
  return {
    table: { widths: [WIDTH - 16], body: [[{ text, ...tone, margin: [0, 3, 0, 3] }]] },
    layout: { defaultBorder: false, vLineWidth: () => 0, paddingLeft: () => 8, paddingRight: () => 8 },
    margin: [0, 0, 0, 6],
  };
}

/** A row of large figures. */
export function tiles(items: readonly { value: string; label: string; tone?: Tone }[]): Content {
  const cells = items.map(({ value, label, tone = { color: NAVY, fillColor: PANEL } }) => ({
    stack: [
      { text: value, fontSize: items.length > 7 ? 14 : 17, bold: true },
      { text: label, fontSize: 7.5 },
    ],
    ...tone,
    alignment: 'center' as const,
    margin: [0, 5, 0, 5] as [number, number, number, number],
  }));
  return {
    table: { widths: items.map(() => '*'), body: [cells], dontBreakRows: true },
    layout: {
      hLineWidth: () => 0,
      vLineWidth: (i) => (i === 0 || i === items.length ? 0 : 5),
      vLineColor: () => 'white',
    },
    margin: [0, 2, 0, 8],
  };
}
