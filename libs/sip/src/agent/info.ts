// RFC 6086.
import { type Envelope, header, type Request, type Response } from '#sip-message';
import { ACCEPT } from './capabilities';
import type { ServerTransaction } from './server-transactions';
import type { Timers } from './timers';

/** In T1. Well before the sender gives up, which could make it end the call. */
const LONGEST_WAIT = 16;

export type InfoListener = (request: Request, respond: (status: number, envelope?: Envelope) => void) => void;
type OnFinal = (response: Response) => void;

export function takeInfo(transaction: ServerTransaction, timers: Timers, listener?: InfoListener): void {
  const { request } = transaction;
  if (listener) {
    const cancel = timers.after(LONGEST_WAIT * timers.t1, () =>
      transaction.refuse({ status: 500, why: 'the simulator did not respond to it' }),
    );
    listener(request, (status, envelope) => {
      if (status >= 200) cancel();
      transaction.respond(status, envelope);
    });
  } else if (header(request, 'info-package') !== undefined)
    transaction.refuse({ status: 469, why: 'this call takes no INFO package', headers: [['Recv-Info', '']] });
  else if (request.body)
    transaction.refuse({ status: 415, why: 'this call has no use for its body', headers: [ACCEPT] });
  // An empty one only asks whether the call is still up.
  else transaction.respond(200);
}

/** Our INFO requests in one call. Each waits for the response to the one before, or it could overtake that. */
export class InfoQueue {
  private readonly waiting: [Envelope, OnFinal][] = [];
  private state: 'unconfirmed' | 'free' | 'busy' | 'closed' = 'unconfirmed';

  constructor(private readonly send: (envelope: Envelope, onFinal: OnFinal) => void) {}

  add(envelope: Envelope, onFinal: OnFinal): void {
    this.waiting.push([envelope, onFinal]);
    this.next();
  }

  /** The dialog is confirmed. */
  open(): void {
    if (this.state === 'unconfirmed') this.state = 'free';
    this.next();
  }

  close(): void {
    this.state = 'closed';
    this.next();
  }

  private next(): void {
    if (this.state === 'closed')
      for (const [, onFinal] of this.waiting.splice(0))
        queueMicrotask(() => onFinal({ status: 487, reason: 'Call Ended', headers: [], body: '' }));
    const first = this.state === 'free' && this.waiting.shift();
    if (!first) return;
    const [envelope, onFinal] = first;
    this.state = 'busy';
    this.send(envelope, (response) => {
      if (this.state === 'busy') this.state = 'free';
      try {
        onFinal(response);
      } finally {
        this.next();
      }
    });
  }
}
