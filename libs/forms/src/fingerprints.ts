import { hash } from 'node:crypto';
import type { CallRecord } from '#kpi';
import { parseDecimal } from '#tabular';
import { Tally } from './tally';

const digest = (text: string): string => hash('sha256', text).slice(0, 32);
const milliseconds = (seconds?: number | null): string => seconds?.toFixed(3) ?? '';

/** What survives any code page, decimal mark and column order. */
function notesKey(notes: Record<string, string>): string {
  const plain = (text: string): string =>
    String(parseDecimal(text) ?? text)
      .replace(/[^a-z\d]/gi, '')
      .toLowerCase();
  return Object.values(notes).map(plain).filter(Boolean).sort().join();
}

/**
 * Names each call of one log by what it means, not by how it was saved. Fingerprints are stored:
 * a change here makes logs that were imported before count a second time.
 */
export class Fingerprints {
  private readonly seen = new Tally();
  /** The row before. It is anchored if its key goes back to a time of day. */
  private above = { when: '', key: '', anchored: false };

  next(call: CallRecord, time: string | null, notes: Record<string, string>): string {
    const { kind, established, voice, msd, blockedSeconds, msdSeconds } = call;
    // A spreadsheet stores a bare day as its midnight, and drops the zone.
    const when = time?.replace(/Z$/, '').replace('T00:00:00', '') ?? '';
    const times = `${milliseconds(blockedSeconds)},${milliseconds(msdSeconds)}`;
    const what = `${when},${kind},${established},${voice},${msd ?? 'none'},${times}`;
    const key = this.keyOf(when, what, notes);
    const earlier = this.seen.add(parseInt(key.slice(0, 13), 16));
    return earlier === 0 ? key : digest(`${key},${earlier}`);
  }

  /** Without a time of day most calls look alike, and only the rows above one tell it from a call in another log. */
  private keyOf(when: string, what: string, notes: Record<string, string>): string {
    const timed = when.includes(':');
    const { above } = this;
    const follows = !timed && (when === '' || above.when.startsWith(when));
    const anchored = timed || (follows && above.anchored);
    const key = digest([what, follows ? above.key : '', anchored ? '' : notesKey(notes)].join());
    this.above = { when, key, anchored };
    return key;
  }
}
