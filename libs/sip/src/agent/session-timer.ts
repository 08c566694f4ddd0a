import { randomInt } from 'node:crypto';
import {
  type Header,
  header,
  isSuccess,
  type Message,
  optionTags,
  parameters,
  type Request,
  type Response,
  splitOutside,
} from '#sip-message';
import type { Refusal } from './capabilities';
import { statusLine } from './causes';
import type { Cancel, Timers } from './timers';

const SHORTEST_SECONDS = 90;
/** The side that does not refresh hangs up this long before the end, or a third of the interval if that is less. */
const MARGIN_SECONDS = 32;
const MAX_RETRIES = 3;

function secondsIn(message: Message, name: string): { seconds: number; refresher?: string } | undefined {
  const [value, ...params] = splitOutside(header(message, name) ?? '', ';');
  if (!/^\d{1,10}$/.test(value)) return undefined;
  return { seconds: Number(value), refresher: parameters(params).get('refresher')?.toLowerCase() };
}

const knowsTimers = (request: Request): boolean =>
  optionTags(request, 'supported', 'require').includes('timer');

/** Only a caller that knows session timers can act on a 422. */
export function intervalTooSmall(request: Request): Refusal | undefined {
  const seconds = secondsIn(request, 'session-expires')?.seconds ?? SHORTEST_SECONDS;
  if (seconds >= SHORTEST_SECONDS || !knowsTimers(request)) return undefined;
  const why = `its session interval of ${seconds} s is under ${SHORTEST_SECONDS} s`;
  return { status: 422, why, headers: [['Min-SE', String(SHORTEST_SECONDS)]] };
}

export interface Session {
  /** We chose the Call-ID, and so wait longer when both sides send a request at once. */
  isCaller: boolean;
  /** Sends an UPDATE or a re-INVITE. */
  refresh(headers: readonly Header[], onFinal: (response: Response) => void): void;
  fail(trouble: string): void;
}

/** Keeps a call alive, or ends it, where the far side or a proxy asks for that (RFC 4028). We never ask. */
export class SessionTimer {
  private seconds = 0;
  private minimum = 0;
  private retries = 0;
  private stopped = false;
  private pending: Cancel[] = [];

  constructor(
    private readonly timers: Timers,
    private readonly session: Session,
  ) {}

  /** What our next INVITE or UPDATE says of the timer. */
  get headers(): Header[] {
    const { seconds, minimum } = this;
    const headers: Header[] = minimum > 0 ? [['Min-SE', String(minimum)]] : [];
    const interval = Math.max(seconds, minimum);
    if (interval > 0) headers.push(['Session-Expires', `${interval}${seconds > 0 ? ';refresher=uac' : ''}`]);
    return headers;
  }

  /** We are accepting an INVITE or UPDATE. Returns the headers for our 200 (9). */
  accept(request: Request): Header[] {
    this.minimum = Math.max(this.minimum, secondsIn(request, 'min-se')?.seconds ?? 0);
    const asked = secondsIn(request, 'session-expires');
    const refresher = knowsTimers(request) && asked?.refresher !== 'uas' ? 'uac' : 'uas';
    this.restart(asked?.seconds, refresher === 'uas');
    if (!asked) return [];
    const expires: Header = ['Session-Expires', `${asked.seconds};refresher=${refresher}`];
    return knowsTimers(request) ? [expires, ['Require', 'timer']] : [expires];
  }

  /** Our INVITE or UPDATE was accepted (7.2). */
  follow(response: Response): void {
    const granted = secondsIn(response, 'session-expires');
    this.restart(granted?.seconds, granted?.refresher !== 'uas');
  }

  /** Whether a refusal names a longer interval, with which the request is worth sending again (7.3). */
  raise(response: Response): boolean {
    const minimum = secondsIn(response, 'min-se')?.seconds ?? 0;
    if (response.status !== 422 || minimum <= this.minimum || ++this.retries > MAX_RETRIES) return false;
    this.minimum = minimum;
    return true;
  }

  stop(): void {
    this.stopped = true;
    this.restart(undefined, false);
  }

  private restart(interval: number | undefined, weRefresh: boolean): void {
    for (const cancel of this.pending.splice(0)) cancel();
    this.seconds = this.retries = 0;
    if (interval === undefined || this.stopped) return;
    const seconds = (this.seconds = Math.max(interval, SHORTEST_SECONDS));
    const margin = weRefresh ? 0 : Math.min(MARGIN_SECONDS, seconds / 3);
    this.after(seconds - margin, () =>
      this.session.fail(`the session was not refreshed within ${seconds} s`),
    );
    // A far side that breaks the lower limit will still hang up after its own interval.
    if (weRefresh) this.after(Math.max(1, interval / 2), () => this.refresh());
  }

  private refresh(): void {
    this.session.refresh(this.headers, (response) => {
      const { status } = response;
      if (this.stopped) return;
      if (isSuccess(response)) this.follow(response);
      else if (status === 408 || status === 481)
        this.session.fail(`the session could not be refreshed (${statusLine(response)})`);
      else if (this.raise(response)) this.refresh();
      else if (++this.retries <= MAX_RETRIES) this.after(this.pauseAfter(status), () => this.refresh());
    });
  }

  /** In seconds. After a 491 the two sides wait for different times (RFC 3261, 14.1). */
  private pauseAfter(status: number): number {
    if (status !== 491) return this.seconds / 10;
    return (this.session.isCaller ? randomInt(210, 401) : randomInt(201)) / 100;
  }

  private after(seconds: number, run: () => void): void {
    this.pending.push(this.timers.after(1000 * seconds, run));
  }
}
