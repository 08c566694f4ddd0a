import type { Role } from '#catalog';
import { acksIn, isNgEcall } from '#ng-ecall';
import { type Dialog, otherThan, type Party, type Sent } from './dialog';
import { type Loss, type Sightings, wayOf } from './sightings';

export type CaptureFacts = Pick<Sightings, 'end' | 'losses' | 'stoppedAt'>;

/** Which party the SIP shows to be the vehicle. In an in-band call, only the modem's signals do. */
function ivsBySip({ messages, attempts: [invite] }: Dialog): Party | undefined {
  const sender = messages.find(({ data }) => data.msd);
  if (sender) return sender.by;
  if (invite?.data.callBack) return 'callee';
  if (invite?.data.urn) return 'caller';
  const asker = messages.find(({ data }) => data.controls.some(({ requests = [] }) => requests.length > 0));
  const confirmer = messages.find(({ data }) => acksIn(data).some(({ received }) => received !== undefined));
  const psap = asker ?? confirmer;
  return psap && otherThan(psap.by);
}

/** A dialog as an eCall: who is who, and what the capture can show of it. */
export class Story {
  readonly messages: readonly Sent[];
  /** The last attempt, and its final response. */
  readonly invite: Sent | undefined;
  readonly final: Sent | undefined;
  readonly answer: Sent | undefined;
  readonly ending: Sent | undefined;
  readonly ivs: Party;
  readonly ngEcall: boolean;
  private readonly blindSpots: Partial<Record<Party, Loss[][]>> = {};

  constructor(
    readonly dialog: Dialog,
    readonly capture: CaptureFacts,
    ivsByModem: Party | undefined,
  ) {
    ({ messages: this.messages, final: this.final, ending: this.ending } = dialog);
    this.invite = dialog.attempts.at(-1);
    this.answer = this.final?.succeeds ? this.final : undefined;
    this.ivs = ivsBySip(dialog) ?? ivsByModem ?? 'caller';
    this.ngEcall = this.messages.some(({ copies }) =>
      copies.some(({ data }) => isNgEcall(data) || data.controls.length > 0 || data.infoPackage === 'ecall'),
    );
  }

  roleOf(party: Party): Role {
    return party === this.ivs ? 'IVS' : 'PSAP';
  }

  /** Such as "the PSAP's 200 to INVITE". */
  nameOf(sent: Sent): string {
    return `the ${this.roleOf(sent.by)}'s ${sent.name}`;
  }

  /** Whether a message that this party sent between those times may be missing from the capture. */
  mayLack(party: Party, since: number, until: number): boolean {
    const lists = (this.blindSpots[party] ??= this.blindSpotsOf(party));
    const falls = (loss: Loss): boolean => loss.until >= since && loss.since <= until;
    return this.capture.stoppedAt <= until || lists.some((losses) => losses.some(falls));
  }

  private blindSpotsOf(party: Party): Loss[][] {
    const ways = new Set(
      this.messages.flatMap(({ by, copies }) =>
        copies.map(({ from, to }) => wayOf(by === party ? { from, to } : { from: to, to: from })),
      ),
    );
    // A response shows that there was a request.
    const asked = new Set(
      this.messages.filter(({ status }) => !status).map(({ transaction }) => transaction),
    );
    const unasked = this.messages.filter(({ by, transaction }) => by !== party && !asked.has(transaction));
    return [
      ...[...ways].map((way) => this.capture.losses.get(way) ?? []),
      unasked.map(({ at }) => ({ since: at, until: at })),
    ];
  }
}
