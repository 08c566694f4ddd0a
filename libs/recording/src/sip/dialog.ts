import { type EcallData, readEcallData } from '#ng-ecall';
import { cseqOf, header, headerList, isRequest, type Message, tagOf, topVia } from '#sip-message';
import type { Sighting } from './sightings';

/** A capture on several interfaces has each packet more than once. SIP's first repeat comes after 0.5 s. */
const COPY_SECONDS = 0.1;
/** No transaction lasts longer (RFC 3261, timer C and 64 × T1). */
const FORGOTTEN_SECONDS = 180 + 32;
const MOST_COPIES = 16;

export type Party = 'caller' | 'callee';
export const otherThan = (party: Party): Party => (party === 'caller' ? 'callee' : 'caller');

/** A message on one hop. */
export interface Copy extends Sighting {
  data: EcallData;
  /** Of its top Via. A request and its responses share it on each hop. */
  branch: string;
  vias: number;
  repeats: number;
  lastSeen: number;
}

/** One message of a call, however often it was repeated and passed on. */
export class Sent {
  /** From the sender to the receiver. */
  readonly copies: Copy[] = [];
  readonly method: string;
  readonly cseq: number;
  readonly status: number | undefined;
  /** A request outside any dialog. */
  readonly initial: boolean;

  /** @param transaction Holds the request and its responses, as far as the capture has them. */
  constructor(
    readonly at: number,
    readonly by: Party,
    message: Message,
    readonly transaction: Sent[],
  ) {
    ({ method: this.method, number: this.cseq } = cseqOf(message));
    this.status = isRequest(message) ? undefined : message.status;
    this.initial = isRequest(message) && !tagOf(header(message, 'to'));
  }

  /** The copy nearest the receiver, which is what the receiver had to go by. */
  get arrived(): Copy {
    return this.copies[this.copies.length - 1];
  }

  get data(): EcallData {
    return this.arrived.data;
  }

  get name(): string {
    return this.status ? `${this.status} to ${this.method}` : this.method;
  }

  get repeats(): number {
    return Math.max(...this.copies.map(({ repeats }) => repeats));
  }

  get succeeds(): boolean {
    return this.status !== undefined && this.status >= 200 && this.status < 300;
  }

  /** Of a request. Where a proxy tried several places, it is the response that the requester got. */
  get final(): Sent | undefined {
    const finals = this.transaction.filter(({ status = 0 }) => status >= 200);
    return (
      finals.find((one) => one.succeeds) ?? finals.sort((a, b) => b.arrived.vias - a.arrived.vias).at(-1)
    );
  }

  see(sighting: Sighting): void {
    const { message, time, from, to } = sighting;
    const branch = topVia(message).params.get('branch') ?? '';
    const known = this.copies.find(
      (copy) =>
        copy.branch === branch && copy.from === from && copy.to === to && copy.message.body === message.body,
    );
    if (known) {
      if (time - known.lastSeen > COPY_SECONDS) known.repeats++;
      known.lastSeen = time;
    } else if (this.copies.length < MOST_COPIES) {
      const vias = headerList(message, 'via').length;
      this.copies.push({
        ...sighting,
        data: readEcallData(message),
        branch,
        vias,
        repeats: 0,
        lastSeen: time,
      });
      // Each proxy adds a Via to a request and takes it off the response. That holds where clocks disagree.
      this.copies.sort((a, b) => (this.status ? b.vias - a.vias : a.vias - b.vias));
    }
  }
}

/** The messages of one call: one Call-ID and one caller's tag, with any forks and second attempts. */
export class Dialog {
  /** In order of time. */
  readonly messages: Sent[] = [];
  private readonly byKey = new Map<string, Sent>();
  private readonly transactions = new Map<string, Sent[]>();
  private readonly branches = new Set<string | undefined>();
  private hungUp = false;

  constructor(
    readonly callId: string,
    private readonly callerTag: string,
  ) {}

  get start(): number {
    return this.messages[0].at;
  }

  get last(): Sent {
    return this.messages[this.messages.length - 1];
  }

  /** The INVITEs that tried to set it up. A challenge or a redirection leads to another. */
  get attempts(): Sent[] {
    return this.messages.filter(({ method, initial }) => method === 'INVITE' && initial);
  }

  /** The final response to the last attempt. */
  get final(): Sent | undefined {
    return this.attempts.at(-1)?.final;
  }

  /** The message that ended it. */
  get ending(): Sent | undefined {
    const { final } = this;
    const request = (name: string): Sent | undefined => this.messages.find((sent) => sent.name === name);
    return final?.succeeds ? request('BYE') : (request('CANCEL') ?? final ?? request('BYE'));
  }

  /** Whether this INVITE begins another call, from a tool that always uses the same Call-ID and tag. */
  isOverFor({ message, time }: Sighting): boolean {
    const isNew = !this.branches.has(topVia(message).params.get('branch'));
    return time - this.last.at > FORGOTTEN_SECONDS || (this.hungUp && (isNew || time - this.last.at > 4));
  }

  take(sighting: Sighting): void {
    const { message, time } = sighting;
    const requester = tagOf(header(message, 'from')) === this.callerTag ? 'caller' : 'callee';
    const { method, number } = cseqOf(message);
    const id = `${requester} ${number} ${method}`;
    // Each hop makes its own 100, and its own answer to a CANCEL.
    const key = isRequest(message)
      ? id
      : message.status === 100 || method === 'CANCEL'
        ? `${id} ${message.status}`
        : `${id} ${message.status} ${tagOf(header(message, 'to'))} ${header(message, 'rseq') ?? ''}`;
    let sent = this.byKey.get(key);
    if (!sent) {
      const transaction = this.transactions.get(id) ?? [];
      this.transactions.set(id, transaction);
      sent = new Sent(time, isRequest(message) ? requester : otherThan(requester), message, transaction);
      transaction.push(sent);
      this.byKey.set(key, sent);
      this.messages.push(sent);
    }
    sent.see(sighting);
    this.branches.add(topVia(message).params.get('branch'));
    this.hungUp ||= method === 'BYE';
  }
}

/** The tail of a call that began before the capture is worth showing only if it has an SDP or eCall data. */
const isCall = ({ messages }: Dialog): boolean =>
  messages.some(({ method, data }) => method === 'INVITE' || data.msd || data.controls.length > 0);

/** In order of their first messages. */
export function dialogsOf(sightings: readonly Sighting[]): Dialog[] {
  const dialogs: Dialog[] = [];
  const latest = new Map<string, Dialog>();
  for (const sighting of sightings) {
    const { message } = sighting;
    const callId = header(message, 'call-id') ?? '';
    const [from, to] = [tagOf(header(message, 'from')), tagOf(header(message, 'to'))];
    const invites = isRequest(message) && message.method === 'INVITE' && !to;
    let dialog = latest.get(`${callId}\n${from}`) ?? (invites ? undefined : latest.get(`${callId}\n${to}`));
    if (!dialog || (invites && dialog.isOverFor(sighting))) {
      dialogs.push((dialog = new Dialog(callId, from)));
      latest.set(`${callId}\n${from}`, dialog);
    }
    dialog.take(sighting);
  }
  return dialogs.filter(isCall);
}
