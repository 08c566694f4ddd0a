import { hash } from 'node:crypto';
import type { CallRecord } from '#kpi';
import { CALL_LOG_LIMITS } from './call-log-layout';

/** A power of two that keeps the table at most half full. Its pages take memory only once they are used. */
const SLOTS = 2 ** Math.ceil(Math.log2(2 * CALL_LOG_LIMITS.maxLines));

const digest = (text: string): string => hash('sha256', text).slice(0, 32);
const milliseconds = (seconds?: number | null): string => seconds?.toFixed(3) ?? '';

/** What survives any code page, decimal mark and column order. */
function notesKey(notes: Record<string, string>): string {
  const plain = (text: string): string => text.replace(/[^a-z\d]/gi, '').toLowerCase();
  return Object.values(notes).map(plain).filter(Boolean).sort().join();
}

/**
 * Names each call of one log by what it means, not by how it was saved. Fingerprints are stored:
 * a change here makes logs that were imported before count a second time.
 */
export class Fingerprints {
  // A Map of a million keys would take a fifth of the memory that an import may use.
  private readonly keys = new Float64Array(SLOTS);
  private readonly counts = new Uint32Array(SLOTS);
  private chain = { day: '', key: '' };

  next(call: CallRecord, time: string | null, notes: Record<string, string>): string {
    const { kind, established, voice, msd, blockedSeconds, msdSeconds } = call;
    // A spreadsheet stores a bare day as its midnight, and drops the zone.
    const when = time?.replace(/Z$/, '').replace('T00:00:00', '') ?? '';
    const times = `${milliseconds(blockedSeconds)},${milliseconds(msdSeconds)}`;
    const what = `${when},${kind},${established},${voice},${msd ?? 'none'},${times}`;
    const key = when.includes(':') ? digest(what) : this.chained(when, `${what},${notesKey(notes)}`);
    const earlier = this.tally(key);
    return earlier === 0 ? key : digest(`${key},${earlier}`);
  }

  /** Without a time of day, most calls look alike. Only the rows above a call tell it from one in another log. */
  private chained(day: string, what: string): string {
    this.chain = { day, key: digest(`${day === this.chain.day ? this.chain.key : ''},${what}`) };
    return this.chain.key;
  }

  /** How often the key has been seen before. */
  private tally(key: string): number {
    const number = parseInt(key.slice(0, 13), 16);
    let slot = number % SLOTS;
    while (this.counts[slot] > 0 && this.keys[slot] !== number) slot = (slot + 1) % SLOTS;
    this.keys[slot] = number;
    return this.counts[slot]++;
  }
}
