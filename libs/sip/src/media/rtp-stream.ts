import { randomInt } from 'node:crypto';
import type { RemoteInfo, Socket } from 'node:dgram';
import { decodeALaw, decodeMuLaw, encodeALaw, encodeMuLaw } from '#channel';
import { FRAME_SAMPLES } from '#modem';
import type { HostPort } from '../address';
import { couldBeFarSide, type Permit } from '../dialling/permit';
import type { Tap } from '../tap';
import { FarEnd } from './far-end';
import { JitterBuffer, type Reception } from './jitter-buffer';
import { FRAME_MS, parseRtp, RTP_HEADER_BYTES, writeRtpHeader } from './rtp';
import { CODECS, type Codec, type Description, type Format, formatOf, parseSdp, writeSdp } from './sdp';
import { bindUdp } from './udp';

/** 200 ms, the longest packet that RFC 3551 asks a receiver to take. */
const MAX_PAYLOAD = 1600;
export const DEFAULT_JITTER_MS = 100;
const NO_AUDIO = new Int16Array(0);
const BIND_ATTEMPTS = 200;

export interface MediaOptions {
  /** In order of preference; PCMA, then PCMU, by default. */
  codecs?: readonly Codec[];
  /** The jitter buffer's fixed delay; 100 by default. */
  jitterMs?: number;
  /** 20000 to 29999 by default. */
  rtpPorts?: readonly [number, number];
}

/** What we bind to, which may be a wildcard; our address on this machine; and the one that the far side is given. */
interface Hosts {
  bind: string;
  local: string;
  own: string;
}

/** An SDP address that cannot be the far side's gives way to the one that its SIP came from. */
export const mediaHost = (described: string, signalling: string): string =>
  couldBeFarSide(described, signalling) ? described : signalling;

/** The audio of one call: a socket, its SDP, and G.711 in both directions. */
export class RtpStream {
  /** Frames played since a packet last arrived, and the most there have been. */
  readonly quiet = { frames: 0, longest: 0 };
  /** The far side has, while the call was up, asked for less than two-way audio. */
  wasHeld = false;
  readonly farEnd: FarEnd;

  private readonly buffer: JitterBuffer;
  /** Used again for each frame. A packet that the socket has not sent in 20 ms is as good as lost. */
  private readonly packet = Buffer.alloc(RTP_HEADER_BYTES + FRAME_SAMPLES);
  private readonly payload = this.packet.subarray(RTP_HEADER_BYTES);
  private decoded = new Int16Array(FRAME_SAMPLES);
  private readonly codecs: readonly Codec[];
  private readonly next = {
    payloadType: 0,
    sequence: randomInt(2 ** 16),
    timestamp: randomInt(2 ** 32),
    ssrc: randomInt(2 ** 32),
  };
  private readonly origin = { id: randomInt(2 ** 31), version: 0, content: '', sdp: '' };
  private far?: Description;
  /** Every payload type that has been agreed: packets may still come in one that no longer is. */
  private readonly heard = new Map(
    CODECS.map(formatOf).map(({ payloadType, codec }) => [payloadType, codec]),
  );
  /** When the next frame is to be played. */
  private due = 0;
  private flowing = false;
  private closed = false;
  private readonly taps: Tap[] = [];
  private readonly local: HostPort;

  private constructor(
    private readonly socket: Socket,
    /** Takes the far side's RTCP, which nobody reads. Some gateways drop a call if this port is closed. */
    private readonly control: Socket,
    private readonly hosts: Hosts,
    private readonly permit: Permit,
    { codecs = CODECS, jitterMs = DEFAULT_JITTER_MS }: MediaOptions,
  ) {
    this.codecs = codecs;
    this.local = { host: hosts.local, port: socket.address().port };
    this.farEnd = new FarEnd(permit);
    this.buffer = new JitterBuffer(jitterMs);
    socket.on('message', (bytes, from) => this.arrive(bytes, from));
  }

  static async open(hosts: Hosts, permit: Permit, options: MediaOptions): Promise<RtpStream> {
    const [first, last] = options.rtpPorts ?? [20_000, 29_999];
    const [lowest, pairs] = [Math.ceil(first / 2), Math.floor((last - 1) / 2) - Math.ceil(first / 2) + 1];
    const start = randomInt(pairs);
    for (let n = 0; n < Math.min(pairs, BIND_ATTEMPTS); n++) {
      const port = 2 * (lowest + ((start + n) % pairs));
      const [socket, control] = await Promise.all(
        [port, port + 1].map((one) => bindUdp({ host: hosts.bind, port: one }).catch(() => undefined)),
      );
      if (socket && control) return new RtpStream(socket, control, hosts, permit, options);
      (socket ?? control)?.close();
    }
    throw new Error(`No RTP port is free from ${first} to ${last}.`);
  }

  get reception(): Reception {
    return this.buffer.reception;
  }

  /** How many of the slips may have lost or moved audio. */
  get breaks(): number {
    return this.buffer.breaks;
  }

  get codec(): Codec | undefined {
    return this.far?.formats[0].codec;
  }

  /** A later offer keeps the place of every stream that there has been (RFC 3264, 8). */
  offer(): string {
    const { far } = this;
    return this.describe(this.codecs.map(formatOf), far && { ...far, direction: 'sendrecv' });
  }

  /** Our last description again, whose version shows that nothing has changed. */
  unchangedOffer(): string {
    return this.origin.sdp;
  }

  /** Throws Malformed, and changes nothing, if there is no stream that we can use. */
  answer(offer: string): string {
    const far = this.accept(offer);
    return this.describe(far.formats.slice(0, 1), far);
  }

  accept(sdp: string): Description {
    const far = parseSdp(sdp, this.codecs);
    for (const { payloadType, codec } of far.formats) this.heard.set(payloadType, codec);
    this.farEnd.describe({ host: mediaHost(far.host, this.permit.firstHop.host), port: far.port });
    return (this.far = far);
  }

  /** Sends 20 ms. The timestamp runs on while the call is held. */
  send(frame: Int16Array): void {
    const { far, next } = this;
    const { destination } = this.farEnd;
    const wanted = !this.closed && (far?.direction === 'sendrecv' || far?.direction === 'recvonly');
    if (far && far.direction !== 'sendrecv') this.wasHeld = true;
    if (wanted && destination) {
      const [{ codec, payloadType }] = far.formats;
      const { packet, payload } = this;
      next.payloadType = payloadType;
      writeRtpHeader(packet, next, !this.flowing);
      (codec === 'PCMA' ? encodeALaw : encodeMuLaw)(frame, payload);
      this.socket.send(packet, destination.port, destination.host);
      if (this.taps.length > 0) this.tell(true, destination, packet);
      next.sequence++;
    }
    this.flowing = wanted;
    next.timestamp += FRAME_SAMPLES;
  }

  receive(frame: Int16Array, behindMs: number): void {
    this.buffer.read(frame, behindMs);
    this.due = performance.now() - behindMs + FRAME_MS;
    this.quiet.longest = Math.max(this.quiet.longest, ++this.quiet.frames);
  }

  tap(tap: Tap): void {
    this.taps.push(tap);
  }

  close(): void {
    if (!this.closed) for (const socket of [this.socket, this.control]) socket.close();
    this.closed = true;
  }

  private tell(sent: boolean, peer: HostPort, bytes: Uint8Array): void {
    const packet = { sent, local: this.local, peer, bytes: new Uint8Array(bytes), time: performance.now() };
    for (const tap of this.taps) tap(packet);
  }

  private describe(formats: readonly Format[], offer?: Description): string {
    const { origin } = this;
    const own = { host: this.hosts.own, port: this.local.port };
    const content = writeSdp(own, '', formats, offer);
    if (content !== origin.content) origin.version++;
    origin.content = content;
    return (origin.sdp = writeSdp(own, `${origin.id} ${origin.version}`, formats, offer));
  }

  private arrive(bytes: Buffer, { address, port }: RemoteInfo): void {
    const packet = parseRtp(bytes);
    if (!packet || packet.payload.length > MAX_PAYLOAD || port === 0) return;
    const { payload, payloadType } = packet;
    const codec = this.heard.get(payloadType);
    if (!this.farEnd.admits(packet, address, port, codec !== undefined)) return;
    if (this.taps.length > 0) this.tell(false, { host: address, port }, bytes);
    this.quiet.frames = 0;
    if (codec && this.decoded.length !== payload.length) this.decoded = new Int16Array(payload.length);
    const samples = codec ? this.decoded : NO_AUDIO;
    if (codec) (codec === 'PCMA' ? decodeALaw : decodeMuLaw)(payload, samples);
    this.buffer.push(packet, samples, performance.now() - this.due);
  }
}
