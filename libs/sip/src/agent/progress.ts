import { randomInt } from 'node:crypto';
import { readEcallData, RECV_INFO } from '#ng-ecall';
import { cseqOf, type Header, header, optionTags, reasonFor, type Request } from '#sip-message';
import type { ServerTransaction } from './server-transactions';
import type { Cancel, Timers } from './timers';

/** A proxy may cancel a call that stays silent for longer (RFC 3261, 13.3.1.1). */
const REPEAT_MS = 60_000;

/** Our 18x responses to one INVITE (RFC 3262, 3). */
export class Progress {
  /** The caller requires that every one is reliable. */
  readonly isReliable: boolean;
  /** One with SDP awaits its PRACK, and the 200 must not overtake it. */
  holdsAnswer = false;
  private rseq = randomInt(1, 2 ** 30);
  private awaitsPrack = false;
  private ringing: 'no' | 'after-prack' | 'yes' = 'no';
  private pending: Cancel[] = [];

  constructor(
    private readonly invite: ServerTransaction,
    private readonly timers: Timers,
    private readonly headers: readonly Header[],
    private readonly onNoPrack: (why: string) => void,
  ) {
    this.isReliable = optionTags(invite.request, 'require').includes('100rel');
  }

  get hasRung(): boolean {
    return this.ringing !== 'no';
  }

  ring(sdp = ''): void {
    this.ringing = this.awaitsPrack ? 'after-prack' : 'yes';
    if (this.awaitsPrack) return;
    if (this.isReliable) return this.sendReliably(180, ['100rel'], sdp);
    this.invite.respond(180, { headers: this.headers });
    this.repeatLater();
  }

  /** Gives our answer before the call rings, so that the caller can meet its preconditions (RFC 3312, 6). */
  answerEarly(sdp: string): void {
    const isNamed = optionTags(this.invite.request, 'supported', 'require').includes('precondition');
    this.sendReliably(183, isNamed ? ['100rel', 'precondition'] : ['100rel'], sdp);
  }

  /** Whether a PRACK is the one that is awaited. It may still come after the final response. */
  acknowledge(prack: Request): boolean {
    const [rseq, cseq, method] = (header(prack, 'rack') ?? '').split(/\s+/);
    const fits = Number(rseq) === this.rseq && Number(cseq) === cseqOf(this.invite.request).number;
    if (!this.awaitsPrack || !fits || method !== 'INVITE') return false;
    this.awaitsPrack = this.holdsAnswer = false;
    this.stop();
    return true;
  }

  /** Goes on, once the PRACK has had its response. */
  resume(): void {
    if (this.invite.isFinished) return;
    if (this.ringing === 'after-prack') this.ring();
    else if (this.ringing === 'yes') this.repeatLater();
  }

  stop(): void {
    for (const cancel of this.pending.splice(0)) cancel();
  }

  private sendReliably(status: number, required: readonly string[], body: string): void {
    const { invite, timers } = this;
    const reliably: Header[] = [
      ['Require', required.join(', ')],
      ['RSeq', String(++this.rseq)],
    ];
    // A reliable response answers the caller's Recv-Info, as the 200 will (RFC 6086, 5.2.3).
    if (readEcallData(invite.request).receivesInfo) reliably.push(RECV_INFO);
    invite.respond(status, { headers: [...this.headers, ...reliably], body });
    this.awaitsPrack = true;
    this.holdsAnswer = body !== '';
    this.pending = [
      timers.retransmit(() => invite.repeat(), false),
      timers.onTimeout(() => this.onNoPrack(`our ${status} ${reasonFor(status)} was never acknowledged`)),
    ];
  }

  private repeatLater(): void {
    this.pending = [this.timers.after(REPEAT_MS, () => this.ring())];
  }
}
