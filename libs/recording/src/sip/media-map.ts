// Which call an RTP packet belongs to, by the addresses in the SDP.
import { sdpOf } from '#sip-message';
import type { Ends } from '../capture/addresses';
import { audioOf, type PayloadMeaning } from './audio-lines';
import { type Dialog, otherThan, type Party } from './dialog';

/** Audio that was on its way when the call was cleared. */
const LATE_SECONDS = 1;
const MOST_LINES = 100;
/** Some PSAPs, and SIPp, take every call on one port. */
const MOST_CALLS_ON_A_PORT = 100;
const MOST_SOURCES = 50_000;

/** An audio stream in an SDP. */
interface Announced {
  end: string | undefined;
  meanings: Map<number, PayloadMeaning>;
  at: number;
  party: Party;
  /** How many relays stand between this address and the party. */
  relays: number;
}

interface CallMedia {
  index: number;
  dialog: Dialog;
  since: number;
  until: number;
  lines: Announced[];
  byEnd: Map<string | undefined, Announced>;
}

function mediaOf(dialog: Dialog, index: number): CallMedia {
  const lines: Announced[] = [];
  const latest = new Map<string, string>();
  for (const { at, by, copies } of dialog.messages)
    copies.forEach(({ message }, relays) => {
      const audio = lines.length < MOST_LINES ? audioOf(message) : [];
      const [key, content] = [`${by} ${relays}`, sdpOf(message)];
      // A session refresh repeats its SDP.
      if (audio.length === 0 || latest.get(key) === content) return;
      latest.set(key, content);
      for (const { end, formats } of audio) {
        const meanings = new Map<number, PayloadMeaning>();
        for (const { payloadType, name, octetAligned, obstacle } of formats)
          if (name) meanings.set(payloadType, { name, octetAligned, obstacle });
        lines.push({ end, meanings, at, party: by, relays });
      }
    });
  return {
    index,
    dialog,
    since: dialog.attempts.length > 0 ? dialog.start : 0,
    until: dialog.ending?.at ?? Infinity,
    lines,
    byEnd: new Map(lines.toSorted((a, b) => b.relays - a.relays).map((line) => [line.end, line])),
  };
}

/** That the RTP between two ports is one party's, in one call. */
export class Claim {
  readonly sender: Party;
  /** The least is nearest the receiver. */
  readonly distance: number;
  private readonly linesByType = new Map<number, Announced[]>();

  constructor(
    readonly call: CallMedia,
    private readonly ends: Ends,
  ) {
    // Behind a NAT, only one end is where its SDP says.
    const [to, from] = [call.byEnd.get(ends.to), call.byEnd.get(ends.from)];
    this.sender = from && (!to || from.relays < to.relays) ? from.party : otherThan(to?.party ?? 'callee');
    this.distance = to?.relays ?? MOST_LINES - (from?.relays ?? 0);
  }

  /** The receiver's SDP says what a payload type means (RFC 3264, 5.1), but some senders go by their own. */
  formatOf(payloadType: number, time: number): PayloadMeaning | undefined {
    const lines = this.linesByType.get(payloadType) ?? this.linesWith(payloadType);
    this.linesByType.set(payloadType, lines);
    return (lines.findLast(({ at }) => at <= time) ?? lines.at(0))?.meanings.get(payloadType);
  }

  private linesWith(payloadType: number): Announced[] {
    const all = this.call.lines.filter(({ meanings }) => meanings.has(payloadType));
    const choices = [
      all.filter(({ end }) => end === this.ends.to),
      all.filter(({ party }) => party !== this.sender),
    ];
    return choices.find(({ length }) => length > 0) ?? all;
  }
}

export class MediaMap {
  /** In order of `since`. */
  private readonly byEnd = new Map<string, CallMedia[]>();
  /** A source stays with its call, though a later one has the same ports. */
  private readonly bySource = new Map<string, Claim>();

  constructor(dialogs: readonly Dialog[]) {
    for (const call of dialogs.map(mediaOf).sort((a, b) => a.since - b.since))
      for (const end of call.byEnd.keys()) {
        if (end === undefined) continue;
        if (!this.byEnd.has(end)) this.byEnd.set(end, []);
        this.byEnd.get(end)?.push(call);
      }
  }

  claimOf(ends: Ends, ssrc: number, time: number): Claim | undefined {
    if (!this.byEnd.has(ends.to) && !this.byEnd.has(ends.from)) return undefined;
    const key = `${ends.from} ${ends.to} ${ssrc}`;
    const known = this.bySource.get(key);
    if (known && time <= known.call.until) return known;

    const [to, from] = [this.callsAt(ends.to, time), this.callsAt(ends.from, time)];
    const hasBoth = ({ byEnd }: CallMedia): boolean => byEnd.has(ends.to) && byEnd.has(ends.from);
    const openAt = (when: number): CallMedia[] => [...from, ...to].filter(({ until }) => when <= until);
    const open = openAt(time);
    // A source that goes on after its call was cleared is not given to a call that fits it less well.
    const call =
      open.findLast(hasBoth) ??
      (known && hasBoth(known.call) ? known.call : open.at(-1)) ??
      known?.call ??
      openAt(time - LATE_SECONDS).at(-1);
    if (!call || call === known?.call) return known;
    if (this.bySource.size === MOST_SOURCES) this.bySource.clear();
    const claim = new Claim(call, ends);
    this.bySource.set(key, claim);
    return claim;
  }

  /** The latest calls that had begun by then. */
  private callsAt(end: string, time: number): CallMedia[] {
    const calls = this.byEnd.get(end) ?? [];
    let [low, high] = [0, calls.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (calls[middle].since <= time) low = middle + 1;
      else high = middle;
    }
    return calls.slice(Math.max(0, low - MOST_CALLS_ON_A_PORT), low);
  }
}
