import { randomInt } from 'node:crypto';
import { cseqOf, type Header, header, optionTags, type Request } from '#sip-message';
import type { ServerTransaction } from './server-transactions';
import type { Cancel, Timers } from './timers';

/** A proxy may cancel a call that stays silent for longer (RFC 3261, 13.3.1.1). */
const REPEAT_MS = 60_000;

/** Our 180s to one INVITE. They are sent reliably if the caller requires that (RFC 3262, 3). */
export class Ringing {
  readonly isReliable: boolean;
  private rseq = randomInt(1, 2 ** 30);
  private awaitsPrack = false;
  private pending: Cancel[] = [];

  constructor(
    private readonly invite: ServerTransaction,
    private readonly timers: Timers,
    private readonly headers: readonly Header[],
    private readonly onNoPrack: () => void,
  ) {
    this.isReliable = optionTags(invite.request, 'require').includes('100rel');
  }

  send(body = ''): void {
    const { invite, timers, isReliable } = this;
    const reliably: Header[] = [
      ['Require', '100rel'],
      ['RSeq', String(++this.rseq)],
    ];
    invite.respond(180, { headers: [...this.headers, ...(isReliable ? reliably : [])], body });
    this.awaitsPrack = isReliable;
    if (!isReliable) return this.repeatLater();
    this.pending = [timers.retransmit(() => invite.repeat(), false), timers.onTimeout(this.onNoPrack)];
  }

  /** Whether a PRACK is the one that is awaited. It may still come after the final response. */
  acknowledge(prack: Request): boolean {
    const [rseq, cseq, method] = (header(prack, 'rack') ?? '').split(/\s+/);
    const fits = Number(rseq) === this.rseq && Number(cseq) === cseqOf(this.invite.request).number;
    if (!this.awaitsPrack || !fits || method !== 'INVITE') return false;
    this.awaitsPrack = false;
    this.stop();
    if (!this.invite.isFinished) this.repeatLater();
    return true;
  }

  stop(): void {
    for (const cancel of this.pending.splice(0)) cancel();
  }

  private repeatLater(): void {
    this.pending = [this.timers.after(REPEAT_MS, () => this.send())];
  }
}
