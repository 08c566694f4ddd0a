import { randomInt } from 'node:crypto';
import type { RemoteInfo, Socket } from 'node:dgram';
import { isIP } from 'node:net';
import { decodeALaw, decodeMuLaw, encodeALaw, encodeMuLaw } from '#channel';
import { FRAME_SAMPLES } from '#modem';
import { type HostPort, isLoopback, isWildcard } from '../address';
import { JitterBuffer, type Reception } from './jitter-buffer';
import { parseRtp, RTP_HEADER_BYTES, writeRtpHeader } from './rtp';
import { CODECS, type Codec, type Description, type Format, formatOf, parseSdp, writeSdp } from './sdp';
import { bindUdp } from './udp';

/** 200 ms, the longest packet that RFC 3551 asks a receiver to take. */
const MAX_PAYLOAD = 1600;
export const DEFAULT_JITTER_MS = 100;
const BIND_ATTEMPTS = 200;
const NOT_FOR_MEDIA = /^(169\.254\.|22[4-9]\.|2[3-5]\d\.|fe80:|ff..:|::ffff:)/i;

export interface MediaOptions {
  /** In order of preference; PCMA, then PCMU, by default. */
  codecs?: readonly Codec[];
  /** The jitter buffer's fixed delay; 100 by default. */
  jitterMs?: number;
  /** 20000 to 29999 by default. */
  rtpPorts?: readonly [number, number];
}

/** Where to send audio. An SDP address that cannot be the far side's gives way to the one that its SIP came from. */
export function mediaHost(described: string, signalling: string): string {
  const usable =
    isIP(described) === isIP(signalling) && !isWildcard(described) && !NOT_FOR_MEDIA.test(described);
  return usable && isLoopback(described) === isLoopback(signalling) ? described : signalling;
}

/** The audio of one call: a socket, its SDP, and G.711 in both directions. */
export class RtpStream {
  /** Frames played since a packet last arrived, and the most there have been. */
  readonly quiet = { frames: 0, longest: 0 };
  /** The far side has, at some time, asked for less than two-way audio. */
  wasHeld = false;

  private readonly buffer: JitterBuffer;
  private readonly decoded = new Int16Array(MAX_PAYLOAD);
  private readonly codecs: readonly Codec[];
  private readonly next = {
    payloadType: 0,
    sequence: randomInt(2 ** 16),
    timestamp: randomInt(2 ** 32),
    ssrc: randomInt(2 ** 32),
  };
  private readonly origin = { id: randomInt(2 ** 31), version: 0, content: '' };
  private far?: Description;
  /** Once a packet has come, we answer to where it came from, as a NAT needs. */
  private source?: HostPort;
  private flowing = false;
  private closed = false;

  private constructor(
    private readonly socket: Socket,
    /** Takes the far side's RTCP, which nobody reads. Some gateways drop a call if this port is closed. */
    private readonly control: Socket,
    private readonly ownHost: string,
    private readonly signallingHost: string,
    { codecs = CODECS, jitterMs = DEFAULT_JITTER_MS }: MediaOptions,
  ) {
    this.codecs = codecs;
    this.buffer = new JitterBuffer(jitterMs);
    socket.on('message', (bytes, from) => this.arrive(bytes, from));
  }

  static async open(
    hosts: { bind: string; own: string; signalling: string },
    options: MediaOptions,
  ): Promise<RtpStream> {
    const [first, last] = options.rtpPorts ?? [20_000, 29_999];
    const [lowest, pairs] = [Math.ceil(first / 2), Math.floor((last - 1) / 2) - Math.ceil(first / 2) + 1];
    const start = randomInt(pairs);
    for (let n = 0; n < Math.min(pairs, BIND_ATTEMPTS); n++) {
      const port = 2 * (lowest + ((start + n) % pairs));
      const [socket, control] = await Promise.all(
        [port, port + 1].map((one) => bindUdp({ host: hosts.bind, port: one }).catch(() => undefined)),
      );
      if (socket && control) return new RtpStream(socket, control, hosts.own, hosts.signalling, options);
      (socket ?? control)?.close();
    }
    throw new Error(`No RTP port is free from ${first} to ${last}.`);
  }

  get reception(): Reception {
    return this.buffer.reception;
  }

  get codec(): Codec | undefined {
    return this.far?.formats[0].codec;
  }

  offer(): string {
    return this.describe(this.codecs.map(formatOf));
  }

  /** Throws Malformed, and changes nothing, if there is no stream that we can use. */
  answer(offer: string): string {
    const far = this.accept(offer);
    return this.describe(far.formats.slice(0, 1), far);
  }

  accept(sdp: string): Description {
    const described = parseSdp(sdp, this.codecs);
    const far = { ...described, host: mediaHost(described.host, this.signallingHost) };
    if (far.host !== this.far?.host || far.port !== this.far.port) this.source = undefined;
    this.wasHeld ||= far.direction !== 'sendrecv';
    return (this.far = far);
  }

  /** Sends 20 ms. The timestamp runs on while the call is held. */
  send(frame: Int16Array): void {
    const { far, next } = this;
    const wanted = !this.closed && (far?.direction === 'sendrecv' || far?.direction === 'recvonly');
    if (wanted) {
      const [{ codec, payloadType }] = far.formats;
      const { host, port } = this.source ?? far;
      // Not reused: the socket may hold on to it.
      const packet = Buffer.allocUnsafe(RTP_HEADER_BYTES + FRAME_SAMPLES);
      next.payloadType = payloadType;
      writeRtpHeader(packet, next, !this.flowing);
      (codec === 'PCMA' ? encodeALaw : encodeMuLaw)(frame, packet.subarray(RTP_HEADER_BYTES));
      this.socket.send(packet, port, host);
      next.sequence++;
    }
    this.flowing = wanted;
    next.timestamp += FRAME_SAMPLES;
  }

  receive(frame: Int16Array, behindMs: number): void {
    this.buffer.read(frame, behindMs);
    this.quiet.longest = Math.max(this.quiet.longest, ++this.quiet.frames);
  }

  close(): void {
    if (!this.closed) for (const socket of [this.socket, this.control]) socket.close();
    this.closed = true;
  }

  private describe(formats: readonly Format[], offer?: Description): string {
    const { origin } = this;
    const own = { host: this.ownHost, port: this.socket.address().port };
    const content = writeSdp(own, '', formats, offer);
    if (content !== origin.content) origin.version++;
    origin.content = content;
    return writeSdp(own, `${origin.id} ${origin.version}`, formats, offer);
  }

  private arrive(bytes: Buffer, { address, port }: RemoteInfo): void {
    const { far, source } = this;
    const packet = parseRtp(bytes);
    if (!far || !packet || packet.payload.length > MAX_PAYLOAD || port === 0) return;
    const { payload, payloadType } = packet;
    const codec = (
      far.formats.find((format) => format.payloadType === payloadType) ?? STATIC.get(payloadType)
    )?.codec;
    if (source?.host !== address || source.port !== port) {
      const asDescribed = address === far.host && port === far.port;
      const plausible = !source && codec && (address === far.host || address === this.signallingHost);
      if (!asDescribed && !plausible) return;
      this.source = { host: address, port };
    }
    this.quiet.frames = 0;
    const samples = this.decoded.subarray(0, codec ? payload.length : 0);
    if (codec) (codec === 'PCMA' ? decodeALaw : decodeMuLaw)(payload, samples);
    this.buffer.push(packet, samples);
  }
}

const STATIC = new Map(CODECS.map(formatOf).map((format) => [format.payloadType, format]));
