import { messageOf } from '#errors';
import { Malformed, type Request } from '#sip-message';
import { formatHostPort, type Peer } from '../address';
import type { Refusal } from './capabilities';

const LONGEST_NOTICE = 400;

/** Lets so many through in a second: a flood of packets must not become a flood of log lines. */
function atMost(count: number): () => boolean {
  let [since, used] = [-Infinity, 0];
  return () => {
    if (performance.now() - since >= 1000) [since, used] = [performance.now(), 0];
    return ++used <= count;
  };
}

/** What the operator is told. */
export class Notices {
  /** How many packets could not be read. */
  dropped = 0;
  private untold = 0;
  private readonly mayTellDropped = atMost(1);
  private readonly mayTell = atMost(20);

  constructor(private readonly onNotice?: (text: string) => void) {}

  /** `text` may quote the wire. */
  tell(text: string): void {
    if (!this.mayTell()) return void this.untold++;
    const more = this.untold > 0 ? ` (${this.untold} earlier notices were left out.)` : '';
    this.untold = 0;
    this.onNotice?.(text.replace(/[^ -~]/g, '?').slice(0, LONGEST_NOTICE) + more);
  }

  refused({ method }: Request, peer: Peer, { status, why }: Refusal): void {
    const what = `${method.slice(0, 20)} from ${formatHostPort(peer)}`;
    this.tell(`Refused ${what} with ${status}: ${why.replace(/\.$/, '')}.`);
  }

  /** Whatever was thrown on reading or handling a message. */
  error(error: unknown, peer?: Peer): void {
    const from = peer ? ` from ${formatHostPort(peer)}` : '';
    if (!(error instanceof Malformed))
      return this.onNotice?.(`Internal error on a message${from}: ${messageOf(error)}`);
    this.dropped++;
    if (this.mayTellDropped())
      this.onNotice?.(`Dropped a message${from} (${this.dropped} so far). ${error.message}`);
  }
}
