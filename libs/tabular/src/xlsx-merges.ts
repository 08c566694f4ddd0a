import { InputError } from '#errors';
import { MAX_COLUMNS, type Row } from './types';
import type { Archive } from './xlsx-archive';
import { columnOf } from './xlsx-values';

const MAX_MERGES = 500_000;
const MERGE_TAG = /<(?:\w{1,20}:)?mergeCell\s{1,40}ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']/g;
/** More than the pattern can match. */
const TAG_LENGTH = 128;

/** A cell that is merged over several lines. Its value stands in its first column. */
export interface Merge {
  column: number;
  first: number;
  last: number;
}

/** They are listed after the rows. Searching the text for them takes a fraction of the time that parsing it would. */
export async function readMerges(archive: Archive, part: string): Promise<Merge[]> {
  const merges: Merge[] = [];
  let rest = '';
  const chunks = archive.unpack(part, (chunk) => {
    const text = rest + (chunk?.toString('latin1') ?? '');
    let read = 0;
    for (const match of text.includes('mergeCell') ? text.matchAll(MERGE_TAG) : []) {
      const merge = { column: columnOf(match[1]), first: Number(match[2]), last: Number(match[3]) };
      if (merge.last > merge.first && merge.column < MAX_COLUMNS) merges.push(merge);
      read = match.index + match[0].length;
    }
    if (merges.length > MAX_MERGES) throw new InputError(`A sheet has more than ${MAX_MERGES} merged cells.`);
    rest = text.slice(Math.max(read, text.length - TAG_LENGTH));
  });
  while (!(await chunks.next()).done);
  return merges.sort((a, b) => a.first - b.first);
}

/** Follows a sheet's merged cells down its rows. */
export class MergedCells {
  private next = 0;
  private readonly open = new Map<number, Merge & { value: string }>();

  constructor(private readonly merges: readonly Merge[]) {}

  /** The values that reach a row from above. Call it for each row in turn. */
  repeatedOn({ line, cells }: Row): { column: number; value: string }[] {
    const { merges, open } = this;
    for (; this.next < merges.length && merges[this.next].first <= line; this.next++) {
      const merge = merges[this.next];
      const value = merge.first === line && cells[merge.column];
      if (value) open.set(merge.column, { ...merge, value });
    }
    if (open.size === 0 || !cells.some(Boolean)) return [];
    for (const { column, last } of open.values()) if (last < line) open.delete(column);
    return [...open.values()].filter(({ first }) => first < line);
  }
}
