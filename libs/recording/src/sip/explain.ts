import { type Direction, toMilliseconds, type TraceEvent } from '#endpoints';
import { SAMPLE_RATE } from '#modem';
import { describeEnds } from '../capture/addresses';
import { seconds } from '../diagnosis/signals';
import type { Sides } from '../directions';
import { contentOf, filled } from '../msd-content';
import type { RecordedDialog, RecordedMessage, RecordedMsd, SipFinding, Transfer } from '../types';
import type { Party } from './dialog';
import { findingsOf } from './findings';
import { inviteTransfer } from './invite-transfer';
import { codecOf } from './offers';
import type { SignalledCall } from './signalled-call';
import type { Story } from './story';
import { partiesOf } from './trace';
import { updateTransfers } from './update-transfers';
import { after, printable, sentence, statusOf } from './words';

const PARTIES: readonly Party[] = ['caller', 'callee'];
/** Any more are among the findings. */
const MOST_FINDINGS_TOLD = 5;

function courseOf(story: Story): string {
  const { dialog, invite, answer, ending } = story;
  const [first] = dialog.attempts;
  const [caller, callee] = PARTIES.map((party) => story.roleOf(party));
  const retries = dialog.attempts
    .slice(0, -1)
    .slice(-3)
    .flatMap(({ final }) => (final ? statusOf(final) : []));
  return [
    invite ? `The ${caller} called ${partiesOf(story)[1]}.` : 'The capture begins within the call.',
    retries.length > 0 && `It tried again after ${retries.join(' and ')}.`,
    answer && `The ${callee} answered ${after(first, answer)}.`,
    !ending
      ? 'The capture does not have the end of the call.'
      : ending.status
        ? `The call was refused with ${statusOf(ending)} ${after(first, ending)}.`
        : `The ${story.roleOf(ending.by)} ${ending.method === 'BYE' ? 'cleared' : 'cancelled'} the call at ${seconds(ending.at)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Null where the voice path was open before the modem began. */
function blockedFromAnswer(
  { answer }: Story,
  [first]: readonly Transfer[],
  { speech }: Sides,
): number | null {
  if (!answer || !first) return null;
  const spoke = (side: Direction): boolean =>
    speech.some(({ direction, at, end }) => direction === side && end > answer.at && at < first.at);
  return spoke('uplink') && spoke('downlink') ? null : toMilliseconds(Math.max(0, first.end - answer.at));
}

function packingFindings(story: Story, { audio }: SignalledCall): SipFinding[] {
  return PARTIES.flatMap((party) => {
    const flow = audio[party]?.stream.flows.find(({ repacked, packets }) => repacked > packets.count / 2);
    if (!flow) return [];
    const message = `The ${story.roleOf(party)} sends AMR in the other packing than its receiver's SDP asks for (octet-align), so the receiver gets noise or nothing. Here it was decoded as it was sent.`;
    return {
      at: toMilliseconds(flow.start / SAMPLE_RATE),
      code: 'wrong-packing',
      severity: 'broken',
      message,
    };
  });
}

function messagesOf(story: Story, signalling: readonly TraceEvent[]): RecordedMessage[] {
  return signalling
    .filter((event) => event.type === 'SIP')
    .map(({ side, summary, data }, index) => {
      const { at, name, repeats } = story.messages[index];
      const direction = side === 'IVS' ? 'uplink' : 'downlink';
      return { at: toMilliseconds(at), direction, name, repeats, summary, controls: data.controls };
    });
}

/** What a call's SIP shows, beside what its audio does. */
export function explain(
  story: Story,
  call: SignalledCall,
  heard: { sides: Sides; transfers: readonly Transfer[]; signalling: readonly TraceEvent[] },
): RecordedDialog {
  const { dialog, final, answer, ending } = story;
  const streams = PARTIES.map((party) => call.audio[party]?.stream);
  const heardUntil = Math.min(...streams.map((stream) => (stream && !stream.encrypted ? stream.end : 0)));
  const opening = inviteTransfer(story, {
    transfers: heard.transfers,
    heardUntil: heardUntil / SAMPLE_RATE || undefined,
  });
  const transfers = [...(opening ? [opening] : []), ...updateTransfers(story)];
  const findings = [...findingsOf(story), ...packingFindings(story, call)].sort((a, b) => a.at - b.at);
  const spoilers = new Set(
    findings.filter(({ severity }) => severity === 'broken').map(({ message }) => message),
  );
  const course = courseOf(story);
  const [from, to] = partiesOf(story);
  const first = story.invite ?? story.messages[0];
  return {
    callId: printable(dialog.callId),
    from,
    to,
    hops: [...new Set(first.copies.map((copy) => `${describeEnds(copy)} over ${copy.transport}`))],
    ngEcall: story.ngEcall,
    status: final?.status ?? null,
    answeredAt: answer ? toMilliseconds(answer.at) : null,
    endedAt: ending ? toMilliseconds(ending.at) : null,
    codec: codecOf(story),
    blockedFromAnswerSeconds:
      opening?.outcome === 'acknowledged' ? null : blockedFromAnswer(story, heard.transfers, heard.sides),
    course,
    diagnosis: [
      ...(story.invite && !answer && !opening ? [course] : []),
      ...transfers.map(({ diagnosis }) => diagnosis),
      ...[...spoilers].slice(0, MOST_FINDINGS_TOLD),
    ],
    transfers: transfers.map((transfer) => ({ ...transfer, at: toMilliseconds(transfer.at) })),
    messages: messagesOf(story, heard.signalling),
    findings,
  };
}

/** Each as it reached the PSAP. One that a second INVITE repeats counts once. */
export function msdsOf({ messages, invite }: Story, call: number): RecordedMsd[] {
  return messages.flatMap((sent) => {
    const { msd } = sent.data;
    if (!msd || (sent.initial && sent !== invite && msd.hex === invite?.data.msd?.hex)) return [];
    return {
      at: toMilliseconds(sent.at),
      call,
      via: 'sip',
      hex: filled(msd.hex),
      bytes: msd.hex.length / 2,
      ...contentOf(msd.hex),
      error: msd.error === undefined ? null : sentence(msd.error),
    };
  });
}
