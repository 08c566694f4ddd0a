import { randomInt } from 'node:crypto';
import type { RemoteInfo, Socket } from 'node:dgram';
import { decodeALaw, decodeMuLaw, encodeALaw, encodeMuLaw } from '#channel';
import { FRAME_SAMPLES } from '#modem';
import type { HostPort } from '../address';
import { couldBeFarSide, type Permit } from '../dialling/permit';
import type { Tap } from '../tap';
import { AmrReader, FRAME_BYTES, frameType, SID } from './amr-payload';
import { AmrSender } from './amr-sender';
import { FarEnd } from './far-end';
import { type AmrFormat, type Codec, CODECS, type Format } from './formats';
import { type Audio, JitterBuffer, type Reception } from './jitter-buffer';
import { Negotiation } from './negotiation';
import { FRAME_MS, parseRtp, RTP_HEADER_BYTES, sequenceStep, writeRtpHeader } from './rtp';
import { bindUdp } from './udp';

/** 200 ms, the longest packet that RFC 3551 asks a receiver to take. */
const MAX_PAYLOAD = 1600;
export const DEFAULT_JITTER_MS = 100;
const NO_AUDIO = new Int16Array(0);
const BIND_ATTEMPTS = 200;

/** One for all calls: the jitter buffer copies what it keeps. */
const amrReader = new AmrReader();
const endsInPause = ({ frames, count }: AmrReader): boolean =>
  frameType(frames[FRAME_BYTES * (count - 1)]) >= SID;

export interface MediaOptions {
  /** What may be offered and accepted, with G.711's two laws in order of preference; PCMA, PCMU and AMR by default. */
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

/** The audio of one call: a socket, its SDP, and G.711 or AMR-NB in both directions. */
export class RtpStream {
  /** Frames played since a packet last arrived, and the most there have been outside a pause that AMR announced. */
  readonly quiet = { frames: 0, longest: 0 };
  /** The far side has, while the call was up, asked for less than two-way audio. */
  wasHeld = false;
  /** AMR packets that did not fit the agreed packing. They are played as lost. */
  unreadable = 0;
  /** For the first of them. */
  onUnreadable?: (format: AmrFormat) => void;
  readonly farEnd: FarEnd;
  readonly sdp: Negotiation;

  private readonly buffer: JitterBuffer;
  /** Used again for each frame. A packet that the socket has not sent in 20 ms is as good as lost. */
  private readonly packet = Buffer.alloc(RTP_HEADER_BYTES + FRAME_SAMPLES);
  private readonly payload = this.packet.subarray(RTP_HEADER_BYTES);
  /** Its beginning, by the payload's length. */
  private readonly packets: Partial<Record<number, Buffer>> = {};
  private decoded = new Int16Array(FRAME_SAMPLES);
  private readonly amrAudio = { length: 0, frames: amrReader.frames };
  private amrSender?: AmrSender;
  /** As of the far side's last packet. */
  private readonly pause = { isOn: false, sequence: 0, longestBefore: 0 };
  private readonly next = {
    payloadType: 0,
    sequence: randomInt(2 ** 16),
    timestamp: randomInt(2 ** 32),
    ssrc: randomInt(2 ** 32),
  };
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
    hosts: Hosts,
    permit: Permit,
    { codecs = CODECS, jitterMs = DEFAULT_JITTER_MS }: MediaOptions,
  ) {
    this.local = { host: hosts.local, port: socket.address().port };
    this.farEnd = new FarEnd(permit);
    this.sdp = new Negotiation({ host: hosts.own, port: this.local.port }, codecs, ({ host, port }) => {
      this.farEnd.describe({ host: mediaHost(host, permit.firstHop.host), port });
    });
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
    return this.sdp.far?.formats[0].codec;
  }

  /** Sends 20 ms. The timestamp runs on while the call is held, and through AMR's pauses. */
  send(frame: Int16Array): void {
    const { next, payload } = this;
    const { far } = this.sdp;
    const { destination } = this.farEnd;
    const wanted = !this.closed && (far?.direction === 'sendrecv' || far?.direction === 'recvonly');
    if (far && far.direction !== 'sendrecv') this.wasHeld = true;
    if (wanted && destination) {
      const format = far.formats[0];
      next.payloadType = format.payloadType;
      if (format.codec === 'AMR') {
        const sender = (this.amrSender ??= new AmrSender());
        const length = sender.write(frame, format, payload);
        if (length > 0) this.transmit(length, sender.beganSpeech || !this.flowing, destination);
      } else {
        (format.codec === 'PCMA' ? encodeALaw : encodeMuLaw)(frame, payload);
        this.transmit(FRAME_SAMPLES, !this.flowing, destination);
      }
    }
    this.flowing = wanted;
    next.timestamp += FRAME_SAMPLES;
  }

  receive(frame: Int16Array, behindMs: number): void {
    // A packet from before a pause is too old to take the timing from.
    if (this.due === 0 && this.pause.isOn) this.buffer.restart();
    this.buffer.read(frame, behindMs);
    this.due = performance.now() - behindMs + FRAME_MS;
    this.quiet.longest = Math.max(this.quiet.longest, ++this.quiet.frames);
  }

  tap(tap: Tap): void {
    this.taps.push(tap);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    for (const part of [this.socket, this.control, this.buffer, this.amrSender]) part?.close();
  }

  private transmit(length: number, marker: boolean, destination: HostPort): void {
    const packet = (this.packets[length] ??= this.packet.subarray(0, RTP_HEADER_BYTES + length));
    writeRtpHeader(packet, this.next, marker);
    this.socket.send(packet, destination.port, destination.host);
    this.next.sequence++;
    if (this.taps.length > 0) this.tell(true, destination, packet);
  }

  private tell(sent: boolean, peer: HostPort, bytes: Uint8Array): void {
    const packet = { sent, local: this.local, peer, bytes: new Uint8Array(bytes), time: performance.now() };
    for (const tap of this.taps) tap(packet);
  }

  private arrive(bytes: Buffer, { address, port }: RemoteInfo): void {
    const packet = parseRtp(bytes);
    if (this.closed || !packet || packet.payload.length > MAX_PAYLOAD || port === 0) return;
    const { quiet, pause } = this;
    const format = this.sdp.heard.get(packet.payloadType);
    if (!this.farEnd.admits(packet, address, port, format !== undefined)) return;
    // The far side announced a pause, and nothing has been lost since: however long it was, the line was sound.
    if (pause.isOn && sequenceStep(pause.sequence, packet.sequence) === 1)
      quiet.longest = pause.longestBefore;
    quiet.frames = 0;
    const audio = format ? this.audioIn(packet.payload, format) : NO_AUDIO;
    if (audio.length > 0) pause.isOn = audio === this.amrAudio && endsInPause(amrReader);
    pause.sequence = packet.sequence;
    pause.longestBefore = quiet.longest;
    this.buffer.push(packet, audio, performance.now() - this.due);
    if (this.taps.length > 0) this.tell(false, { host: address, port }, bytes);
  }

  private audioIn(payload: Uint8Array, format: Format): Audio {
    if (format.codec === 'AMR') return this.amrIn(payload, format);
    if (this.decoded.length !== payload.length) this.decoded = new Int16Array(payload.length);
    return (format.codec === 'PCMA' ? decodeALaw : decodeMuLaw)(payload, this.decoded);
  }

  private amrIn(payload: Uint8Array, format: AmrFormat): Audio {
    if (!amrReader.read(payload, format)) {
      // An empty packet only keeps a port open.
      if (payload.length > 0 && this.unreadable++ === 0) this.onUnreadable?.(format);
      return NO_AUDIO;
    }
    const sent = this.sdp.far?.formats[0];
    if (sent?.codec === 'AMR') (this.amrSender ??= new AmrSender()).request(amrReader.modeRequest, sent);
    this.amrAudio.length = amrReader.count * FRAME_SAMPLES;
    return this.amrAudio;
  }
}
