import { cseqOf, header, MAX_MESSAGE_BYTES } from '#sip-message';
import type { Bytes } from '../bytes';
import { type Ends, hostOf } from '../capture/addresses';
import { type Datagram, endsOf } from '../capture/datagram';
import { readDatagrams } from '../capture/whole-datagrams';
import { beginsAsSip, type Framed, messageInDatagram, messagesInStream } from './framing';
import { runsOf, type Segment } from './tcp';

export const SIP_LIMITS = { calls: 2000, messages: 20_000, bytes: 16 * 1024 ** 2, segments: 200_000 };

const CALL_METHODS = ['INVITE', 'ACK', 'BYE', 'CANCEL', 'INFO', 'PRACK', 'UPDATE'];
/** In every start line and every Via. */
const MARK = 'SIP/2.0';
const MAX_CONNECTIONS = 50_000;
/** What a header counts as, since a short one takes as much memory as a long one. */
const LEAST_HEADER_BYTES = 24;
const TLS_PORT = 5061;
const TLS_DATA = 0x1703;

/** A SIP message as one packet, or one stretch of a connection, had it. */
export interface Sighting extends Ends, Framed {
  time: number;
  transport: 'UDP' | 'TCP';
  inFragments: boolean;
}

/** Between these times, the capture has SIP that we could not read, or lacks some. */
export interface Loss {
  since: number;
  until: number;
}

export const wayOf = ({ from, to }: Ends): string => `${hostOf(from)} ${hostOf(to)}`;

const LOSSES = {
  unreadable: 'a SIP message is malformed or longer than 16 KiB, and was left out',
  partial: 'a SIP message was captured only in part, and was left out',
  fragments:
    'a SIP message lacks some of its IP fragments, and was left out. A capture filter on a port drops all but the first: filter by host',
  gap: 'bytes are missing from a TCP connection with SIP',
  unfinished: 'a SIP message on TCP is malformed, longer than 16 KiB or not all there, and was left out',
};

const connectionOf = ({ from, to }: Ends): string => (from < to ? `${from} ${to}` : `${to} ${from}`);

/** Finds the SIP of calls in a capture, on any port. Past a limit it stops, so that the audio can still be read. */
export class Sightings {
  /** In order of time. */
  readonly list: Sighting[] = [];
  /** By the hosts, as `wayOf` names them. */
  readonly losses = new Map<string, Loss[]>();
  /** Messages that belong to no call, such as REGISTER. */
  others = 0;
  /** When the capture ends. */
  readonly end: number;
  /** From when on a limit kept SIP from being read. */
  stoppedAt = Infinity;
  private readonly causes = new Map<keyof typeof LOSSES, { count: number; first: number }>();
  private readonly connections = new Set<string>();
  /** The last bytes of each direction of other connections, since a segment may end within the mark. */
  private readonly tails = new Map<string, string>();
  private readonly callIds = new Set<string | undefined>();
  private count = 0;
  private held = 0;
  private hasTls = false;

  constructor(bytes: Bytes) {
    this.end = readDatagrams(bytes, (frame, datagram, time, inFragments) =>
      datagram.protocol === 'TCP'
        ? this.spotConnection(frame, datagram)
        : this.takeDatagram(frame, datagram, time, inFragments),
    );
    // Only now do we know which connections to keep, whatever their first segments held.
    if (this.connections.size > 0) this.readConnections(bytes);
    this.list.sort((a, b) => a.time - b.time);
  }

  notices(): string[] {
    const { calls, messages, bytes, segments } = SIP_LIMITS;
    return [
      ...[...this.causes].map(([cause, { count, first }]) => {
        const more = count > 1 ? ` and ${count - 1} more ${count === 2 ? 'time' : 'times'}` : '';
        return `At ${first.toFixed(1)} s${more}, ${LOSSES[cause]}.`;
      }),
      this.hasTls && `Port ${TLS_PORT} carries TLS. SIP inside it cannot be read.`,
      this.stoppedAt < Infinity &&
        `From ${this.stoppedAt.toFixed(1)} s on, SIP was left out: the limit is ${calls} calls, ${messages} messages, ${bytes / 1024 ** 2} MiB and ${segments} TCP segments. Filter the capture down to the calls in question.`,
    ].filter((notice) => notice !== false);
  }

  private takeDatagram(frame: Buffer, datagram: Datagram, time: number, inFragments: boolean): void {
    const { start, end } = datagram;
    // RTP begins with a byte that no text does.
    if (!(frame[start] < 0x80) || time >= this.stoppedAt) return;
    const text = frame.toString('latin1', start, end);
    if (!beginsAsSip(text)) return;
    const ends = endsOf(frame, datagram);
    if (end > frame.length) return this.lose(inFragments ? 'fragments' : 'partial', ends, time);
    const framed = messageInDatagram(text);
    if (framed) this.keep({ ...ends, ...framed, time, transport: 'UDP', inFragments });
    else this.lose('unreadable', ends, time);
  }

  private spotConnection(frame: Buffer, datagram: Datagram): void {
    const payload = frame.subarray(datagram.start, datagram.end);
    if (payload.length === 0 || this.connections.size === MAX_CONNECTIONS) return;
    const ends = endsOf(frame, datagram);
    const key = `${ends.from} ${ends.to}`;
    const seam = (this.tails.get(key) ?? '') + payload.toString('latin1', 0, MARK.length);
    if (seam.includes(MARK) || payload.includes(MARK)) return void this.connections.add(connectionOf(ends));
    if (this.tails.size === MAX_CONNECTIONS) this.tails.clear();
    const tail =
      payload.length < MARK.length ? seam : payload.toString('latin1', payload.length - MARK.length);
    this.tails.set(key, tail.slice(-MARK.length));
    this.hasTls ||=
      ((payload[0] << 8) | payload[1]) === TLS_DATA &&
      [0, 2].some((at) => frame.readUInt16BE(datagram.header + at) === TLS_PORT);
  }

  private readConnections(bytes: Bytes): void {
    const directions = new Map<string, Ends & { segments: Segment[] }>();
    let [count, held] = [0, 0];
    readDatagrams(bytes, (frame, datagram, time) => {
      const { protocol, start, end } = datagram;
      const syn = (frame[datagram.header + 13] & 2) !== 0;
      if (protocol !== 'TCP' || (end <= start && !syn) || time >= this.stoppedAt) return;
      const ends = endsOf(frame, datagram);
      if (!this.connections.has(connectionOf(ends))) return;
      const text = frame.toString('latin1', start, end);
      held += text.length;
      if (++count > SIP_LIMITS.segments || held > SIP_LIMITS.bytes) return this.stop(time);
      const key = `${ends.from} ${ends.to}`;
      const direction = directions.get(key) ?? { ...ends, segments: [] };
      directions.set(key, direction);
      direction.segments.push({ sequence: frame.readUInt32BE(datagram.header + 4), syn, time, text });
    });
    for (const { segments, ...ends } of directions.values()) this.readStream(ends, segments);
  }

  private readStream(ends: Ends, segments: readonly Segment[]): void {
    for (const { text, marks, lostSince } of runsOf(segments)) {
      if (lostSince !== undefined) this.lose('gap', ends, lostSince, marks.at(0)?.time);
      let mark = 0;
      for (const { framed, end } of messagesInStream(text)) {
        while (marks[mark].end < end) mark++;
        const { time } = marks[mark];
        if (time >= this.stoppedAt) return;
        if (framed) this.keep({ ...ends, ...framed, time, transport: 'TCP', inFragments: false });
        else this.lose('unfinished', ends, time);
      }
    }
  }

  private keep(sighting: Sighting): void {
    if (!CALL_METHODS.includes(cseqOf(sighting.message).method)) return void this.others++;
    const { text, message, misstated } = sighting;
    const callId = header(message, 'call-id');
    if (this.callIds.size === SIP_LIMITS.calls && !this.callIds.has(callId)) return this.stop(sighting.time);
    this.callIds.add(callId);
    // One that misstates its length was read from a padded copy, which its headers keep alive.
    const bytes = Math.max(
      misstated ? MAX_MESSAGE_BYTES : 0,
      text.length,
      LEAST_HEADER_BYTES * message.headers.length,
    );
    if (this.hasRoom(bytes, sighting.time)) this.list.push(sighting);
  }

  private lose(cause: keyof typeof LOSSES, ends: Ends, since: number, until = since): void {
    if (!this.hasRoom(0, since)) return;
    const losses = this.losses.get(wayOf(ends)) ?? [];
    this.losses.set(wayOf(ends), losses);
    losses.push({ since, until });
    const { count = 0, first = since } = this.causes.get(cause) ?? {};
    this.causes.set(cause, { count: count + 1, first: Math.min(first, since) });
  }

  private hasRoom(bytes: number, time: number): boolean {
    this.held += bytes;
    const fits = this.count++ < SIP_LIMITS.messages && this.held <= SIP_LIMITS.bytes;
    if (!fits) this.stop(time);
    return fits;
  }

  private stop(time: number): void {
    this.stoppedAt = Math.min(this.stoppedAt, time);
  }
}
