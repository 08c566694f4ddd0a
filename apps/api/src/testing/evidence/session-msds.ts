import { type MsdComparison, Prisma } from '../../generated/client';
import { json, type Tx } from '../../platform/database/database';
import { notFound } from '../../platform/http/refusal';
import { MsdPairs } from './msd-pairs';
import { type PastedMsd, pastedIn, type Side } from './pasted-msd';

type Columns = Omit<Prisma.MsdComparisonUncheckedCreateInput, 'sessionId' | 'id' | 'pairedBy'>;

/** @param msds One, or a pair with the older first. */
function columnsOf(msds: PastedMsd[]): Columns {
  const { author, companyId, at } = msds[0];
  const columns: Columns = {
    ...{ author, companyId, at, sentHex: null, receivedHex: null },
    ...{ sentPaste: Prisma.DbNull, receivedPaste: Prisma.DbNull },
  };
  for (const { side, hex, ...paste } of msds) {
    columns[`${side}Hex`] = hex;
    columns[`${side}Paste`] = json(paste);
  }
  const { technology, testId } = msds.find((msd) => msd.testId) ?? msds[0];
  return {
    ...columns,
    testId,
    technology: technology ?? msds.find((msd) => msd.technology)?.technology ?? null,
  };
}

/** A session's MSDs, read under its lock: change `pairs`, then `save`. */
export class SessionMsds {
  readonly pairs: MsdPairs;
  private readonly rows = new Map<PastedMsd, MsdComparison>();

  private constructor(
    private readonly tx: Tx,
    private readonly sessionId: string,
    readonly comparisons: readonly MsdComparison[],
  ) {
    const stored = comparisons.map((row) => ({ row, pairedBy: row.pairedBy, msds: pastedIn(row) }));
    for (const { row, msds } of stored) for (const msd of msds) this.rows.set(msd, row);
    this.pairs = new MsdPairs(stored.filter(({ row }) => !row.withdrawnAt));
  }

  static async read(tx: Tx, sessionId: string): Promise<SessionMsds> {
    const rows = await tx.msdComparison.findMany({ where: { sessionId }, orderBy: { id: 'asc' } });
    return new SessionMsds(tx, sessionId, rows);
  }

  get all(): PastedMsd[] {
    return [...this.rows.keys()];
  }

  find(id: string, side?: Side): PastedMsd {
    const found = this.all.find((msd) => msd.id === id && msd.side === (side ?? msd.side));
    if (!found) throw notFound(side ? `MSD ${side}` : 'MSD');
    return found;
  }

  rowOf(msd: PastedMsd): MsdComparison {
    const row = this.rows.get(msd);
    if (!row) throw new Error('This MSD has not been saved.');
    return row;
  }

  /** Writes the pairs that have changed. Each keeps the row of its older MSD, where no other has taken that. */
  async save(): Promise<void> {
    const { tx, sessionId, pairs } = this;
    const moved = [...pairs.moved].sort((a, b) => a.at.localeCompare(b.at) || b.side.localeCompare(a.side));
    const spare = new Set(moved.flatMap((msd) => this.rows.get(msd)?.id ?? []));
    for (const msd of moved) {
      if (!pairs.moved.has(msd)) continue;
      const msds = [msd, pairs.partnerOf(msd) ?? []].flat();
      const data = { ...columnsOf(msds), pairedBy: pairs.pairedBy(msd) };
      const id = msds.map((each) => this.rows.get(each)?.id).find((known) => known && spare.delete(known));
      const row = id
        ? await tx.msdComparison.update({ where: { id }, data })
        : await tx.msdComparison.create({ data: { sessionId, ...data } });
      for (const each of msds) {
        this.rows.set(each, row);
        pairs.moved.delete(each);
      }
    }
    if (spare.size > 0) await tx.msdComparison.deleteMany({ where: { id: { in: [...spare] } } });
  }
}
