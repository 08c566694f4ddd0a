// The MSD that an NG-eCall begins with, and its fate (RFC 8147, 6).
import { ACKNOWLEDGING_REFUSALS, acksIn } from '#ng-ecall';
import { describeEnd } from '../capture/addresses';
import { seconds, times } from '../diagnosis/signals';
import type { SipTransfer, Transfer } from '../types';
import { acknowledgementIn, type Told } from './acknowledgement';
import type { Sent } from './dialog';
import { flawOfMsd } from './msd-flaws';
import type { Story } from './story';
import { after, statusOf } from './words';

/** A caller gives up after 64 × T1 (RFC 3261, timer B). */
const PATIENCE_SECONDS = 32;
/** As long as either modem waits for the other (T4 and T5 of EN 16062). */
const MODEM_PATIENCE_SECONDS = 5;

/** What the call's audio shows. */
export interface InBand {
  transfers: readonly Transfer[];
  /** Until when the capture has audio of both directions that we could decode. */
  heardUntil: number | undefined;
}

function withoutFinal(story: Story, invite: Sent): Told {
  const { messages, capture, ending } = story;
  const cannotShow = (why: string): Told => ({
    outcome: 'incomplete',
    text: `${why}, so it cannot show whether the MSD was acknowledged.`,
  });
  const wentOn = messages.some(({ method, at }) => at > invite.at && ['ACK', 'BYE', 'INFO'].includes(method));
  if (wentOn) return cannotShow("The call went on, but the capture lacks the PSAP's final response");
  if (story.mayLack('callee', invite.at, invite.at + PATIENCE_SECONDS))
    return cannotShow('The capture lacks some of the SIP from the PSAP');
  const progress = invite.transaction.findLast(({ status }) => status);
  if (ending)
    return {
      outcome: 'no-response',
      text: `The IVS gave up ${after(invite, ending)}, before a final response.`,
    };
  if (!progress && invite.repeats > 1) {
    const hint = invite.arrived.inFragments
      ? ' It is in IP fragments, which firewalls often drop: try TCP.'
      : '';
    return {
      outcome: 'no-response',
      text: `It was sent ${times(invite.repeats + 1)} and got no response at all.${hint}`,
    };
  }
  if (capture.end - invite.at < PATIENCE_SECONDS)
    return cannotShow('The capture ends before a final response');
  if (!progress) return cannotShow('The capture has nothing from the PSAP');
  return {
    outcome: 'no-response',
    text: `After ${statusOf(progress)}, no final response came in the ${seconds(capture.end - invite.at)} that the capture goes on.`,
  };
}

function withFinal(invite: Sent, final: Sent): Told {
  const status = statusOf(final);
  const refusal = final.succeeds ? '' : `The call ended with ${status}. `;
  const told = acknowledgementIn(final, invite);
  if (told?.outcome === 'acknowledged' && refusal)
    return ACKNOWLEDGING_REFUSALS.includes(final.status ?? 0)
      ? { ...told, text: `${told.text} So it refused the call, but has the data.` }
      : {
          outcome: 'not-acknowledged',
          text: `${refusal}That has an ack, but an IVS takes one only from a 200, 486, 600 or 603.`,
        };
  if (told) return told;
  const early = invite.transaction.find(({ status = 200, data }) => status < 200 && acksIn(data).length > 0);
  const why = early
    ? `the ack is in the ${statusOf(early)}, and counts only in the final response`
    : `${refusal ? 'that' : `the PSAP's ${status}`} has no ack`;
  return { outcome: 'not-acknowledged', text: `${refusal}The MSD was never acknowledged: ${why}.` };
}

function withoutMsd({ copies, data }: Sent): string {
  const intact = copies.findLast((copy) => copy.data.msd);
  if (intact)
    return `The INVITE had an MSD when it reached ${describeEnd(intact.to)}, and went on without it.`;
  if (data.error) return `No MSD can be found in the INVITE: ${data.error}.`;
  if (data.findings.some(({ code }) => code === 'dangling-cid' || code === 'not-in-message'))
    return 'The INVITE has no MSD, though its Call-Info names a part.';
  return 'The INVITE has no MSD. An IVS leaves it out where the network does not announce eCall support.';
}

function fallBack({ answer, ending }: Story, { transfers, heardUntil }: InBand): string {
  if (!answer) return '';
  const transfer = transfers.find(({ end }) => end > answer.at);
  if (transfer) {
    const delivered = ['acknowledged', 'decoded', 'not-acknowledged'].includes(transfer.outcome);
    const result = delivered ? 'and an MSD came that way' : 'and the capture has no good MSD from that';
    return `The call fell back to the in-band modem at ${seconds(transfer.at)}, ${result}.`;
  }
  const due = Math.min(answer.at + MODEM_PATIENCE_SECONDS, (ending?.at ?? Infinity) - 1);
  return heardUntil !== undefined && heardUntil >= due
    ? 'No in-band transfer followed.'
    : 'The capture has too little audio that can be decoded to show whether the in-band modem took over.';
}

/** Undefined unless an IVS began the call as an NG-eCall. */
export function inviteTransfer(story: Story, inBand: InBand): SipTransfer | undefined {
  const { invite, final } = story;
  if (!invite || story.ivs !== 'caller') return undefined;
  const { msd } = invite.data;
  const promised = invite.copies.some(
    ({ data }) => data.msd ?? data.urn ?? (data.receivesInfo || data.findings.length > 0),
  );
  if (!story.ngEcall || !promised) return undefined;
  const told: Told = !msd
    ? { outcome: 'no-msd', text: withoutMsd(invite) }
    : final
      ? withFinal(invite, final)
      : withoutFinal(story, invite);
  const sentences = [
    msd && 'The IVS sent an MSD in its INVITE.',
    flawOfMsd(invite),
    told.text,
    !msd && final && !final.succeeds && `The call ended with ${statusOf(final)}.`,
    !['acknowledged', 'incomplete'].includes(told.outcome) && fallBack(story, inBand),
  ];
  return {
    at: invite.at,
    kind: 'invite',
    outcome: told.outcome,
    diagnosis: sentences.filter(Boolean).join(' '),
  };
}
