import { type HostPort, samePlace } from '../address';
import type { Permit } from '../dialling/permit';
import { type RtpHeader, sequenceStep } from './rtp';

/** Whose RTP is the far side's, and where ours goes: to where the far side's comes from, as a NAT needs. */
export class FarEnd {
  destination?: HostPort;
  /** The address in the far side's SDP, if nothing may be sent to it unasked. */
  barred?: string;
  onBarred?: (host: string, instead: string) => void;
  private described?: HostPort;
  private source?: HostPort;
  /** The source before the last move, whose last packets may still be under way. */
  private former?: HostPort;
  /** The SDP is newer than the source, so any stream from the far side may be the one that it describes. */
  private expectsNew = true;
  private ssrc = -1;
  private sequence = 0;

  constructor(private readonly permit: Permit) {}

  describe({ host, port }: HostPort): void {
    const { permit, described, source } = this;
    if (described && samePlace(described, { host, port })) return;
    this.barred = permit.reachesHost(host) || host === source?.host ? undefined : host;
    this.described = { host, port };
    this.expectsNew = true;
    // Behind a NAT the SDP's address leads nowhere, and the old way may go on working.
    const wasMapped = source && described && !samePlace(source, described);
    if (wasMapped && (host === described.host || this.barred)) this.destination = source;
    else this.destination = { host: this.barred ? permit.firstHop.host : host, port };
    if (this.barred && host !== described?.host) this.onBarred?.(host, this.destination.host);
  }

  /** Whether a packet is the far side's. One from a new place may move the destination there. */
  admits(packet: RtpHeader, host: string, port: number, isAudio: boolean): boolean {
    const { source, described, former } = this;
    const isSameStream = packet.ssrc === this.ssrc;
    if (source?.host !== host || source.port !== port) {
      const from = { host, port };
      if (!described || !this.mayAnswer(host)) return false;
      const isStraggler = isSameStream && sequenceStep(this.sequence, packet.sequence) <= 0;
      if (isStraggler && former && samePlace(former, from)) return true;
      const isNear = host === described.host || host === this.permit.firstHop.host;
      const isExpected = samePlace(described, from) || (this.expectsNew && isAudio && isNear);
      if (!isSameStream && !isExpected) return false;
      this.former = source;
      this.source = this.destination = from;
      this.expectsNew = false;
    }
    this.ssrc = packet.ssrc;
    this.sequence = packet.sequence;
    return true;
  }

  private mayAnswer(host: string): boolean {
    return host === this.described?.host ? this.permit.answers(host) : this.permit.reachesHost(host);
  }
}
