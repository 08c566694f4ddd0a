import { decodeMsd, MsdDecodeError, msdFields, parseHex } from '#msd';
import type { PastedMsd } from './pasted-msd';

/** Bounds the work of one paste. An MSD that is displaced later than this takes a free partner only. */
const MAX_DISPLACED = 20;

const isOpenOrSame = (a: string | null, b: string | null): boolean => a === null || b === null || a === b;

/** Two tests may send the very same MSD, so only a person pairs across tests. One that names no test fits any. */
const mayPair = (a: PastedMsd, b: PastedMsd): boolean =>
  a.side !== b.side &&
  isOpenOrSame(a.technology, b.technology) &&
  isOpenOrSame(a.testId, b.testId) &&
  !a.apartFrom?.includes(b.id) &&
  !b.apartFrom?.includes(a.id);

/** As far as it decodes. One that does not decode whole is told from another by its bytes. */
function fieldsOf(hex: string): Map<string, string> {
  const texts = (fields: { path: string; text: string }[]): [string, string][] =>
    fields.map(({ path, text }) => [path, text]);
  try {
    return new Map(texts(msdFields(decodeMsd(parseHex(hex)))));
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return new Map([...texts(msdFields(error.decoded)), ['', hex.replace(/(00)+$/, '')]]);
  }
}

/** Which of a session's MSDs belong together. */
export class MsdPairs {
  /** Those whose pair has changed, and that must be stored anew. */
  readonly moved = new Set<PastedMsd>();
  private readonly links = new Map<PastedMsd, { partner: PastedMsd; by: string | null }>();
  private readonly fields = new Map<PastedMsd, Map<string, string>>();
  private readonly msds: PastedMsd[];

  /** @param stored Oldest first. */
  constructor(stored: readonly { msds: PastedMsd[]; pairedBy: string | null }[]) {
    this.msds = stored.flatMap(({ msds }) => msds).sort((a, b) => a.at.localeCompare(b.at));
    for (const { msds, pairedBy } of stored) if (msds.length === 2) this.link(msds[0], msds[1], pairedBy);
    this.moved.clear();
  }

  partnerOf(msd: PastedMsd): PastedMsd | undefined {
    return this.links.get(msd)?.partner;
  }

  /** Who said that it belongs to its partner. */
  pairedBy(msd: PastedMsd): string | null {
    return this.links.get(msd)?.by ?? null;
  }

  /** One MSD, which finds its partner, or two that were pasted together. */
  add(msds: PastedMsd[]): void {
    this.msds.push(...msds);
    if (msds.length === 2) this.link(msds[0], msds[1], msds[0].author);
    else this.seek(msds[0]);
  }

  pair(a: PastedMsd, b: PastedMsd, by: string): void {
    const left = [this.unlink(a), this.unlink(b)];
    this.link(a, b, by);
    for (const msd of left) if (msd && !this.links.has(msd)) this.seek(msd);
  }

  /** Both then wait: whoever separates them has not asked for another guess. */
  separate(a: PastedMsd, b: PastedMsd): void {
    this.unlink(a);
    a.apartFrom = [...new Set([...(a.apartFrom ?? []), b.id])];
  }

  remove(msd: PastedMsd): void {
    const left = this.unlink(msd);
    this.msds.splice(this.msds.indexOf(msd), 1);
    if (left) this.seek(left);
  }

  /**
   * Takes the most alike MSD of the other side: among equals a free one, one pasted in the same place, the oldest.
   * It may take one from a pair that the service made, if it fits strictly better. The one displaced seeks in turn.
   */
  private seek(msd: PastedMsd, displaced = 0): void {
    this.moved.add(msd);
    const ranked = this.msds
      .filter((other) => mayPair(msd, other) && this.pairedBy(other) === null)
      .map((other) => ({ other, rival: this.partnerOf(other), differences: this.differences(msd, other) }))
      .filter(
        ({ other, rival, differences }) =>
          !rival || (displaced < MAX_DISPLACED && differences < this.differences(rival, other)),
      )
      .sort(
        (a, b) =>
          a.differences - b.differences ||
          Number(!!a.rival) - Number(!!b.rival) ||
          Number(a.other.testId !== msd.testId) - Number(b.other.testId !== msd.testId),
      );
    if (ranked.length === 0) return;
    const left = this.unlink(ranked[0].other);
    this.link(msd, ranked[0].other, null);
    if (left) this.seek(left, displaced + 1);
  }

  private differences(a: PastedMsd, b: PastedMsd): number {
    const [ours, theirs] = [a, b].map((msd) => {
      const fields = this.fields.get(msd) ?? fieldsOf(msd.hex);
      this.fields.set(msd, fields);
      return fields;
    });
    const paths = new Set([...ours.keys(), ...theirs.keys()]);
    return [...paths].filter((path) => ours.get(path) !== theirs.get(path)).length;
  }

  private link(a: PastedMsd, b: PastedMsd, by: string | null): void {
    this.links.set(a, { partner: b, by }).set(b, { partner: a, by });
    this.moved.add(a).add(b);
  }

  /** Gives the partner that it had. */
  private unlink(msd: PastedMsd): PastedMsd | undefined {
    const partner = this.partnerOf(msd);
    for (const each of partner ? [msd, partner] : [msd]) {
      this.links.delete(each);
      this.moved.add(each);
    }
    return partner;
  }
}
