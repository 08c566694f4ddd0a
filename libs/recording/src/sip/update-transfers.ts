// MSDs after the INVITE: asked for with a control block, and sent by INFO (RFC 8147, 6 and 9.1).
import { acksIn, asksForMsd, quote } from '#ng-ecall';
import { seconds } from '../diagnosis/signals';
import type { SipTransfer } from '../types';
import { acknowledgementIn, type Told } from './acknowledgement';
import { otherThan, type Sent } from './dialog';
import { flawOfMsd } from './msd-flaws';
import type { Story } from './story';
import { after, statusOf } from './words';

/** RFC 8147 sets no time. This is how long a PSAP waits for an in-band MSD to begin (T4 of EN 16062). */
const PATIENCE_SECONDS = 5;

const asks = ({ data }: Sent): boolean =>
  data.controls.some(({ requests = [] }) => requests.some(asksForMsd));
const refusalIn = ({ data }: Sent) =>
  acksIn(data)
    .flatMap(({ ref, results = [] }) => results.map((result) => ({ ...result, ref })))
    .find(({ success }) => !success);
/** The SIP error that a request got. */
const errorTo = ({ status, final }: Sent): Sent | undefined =>
  !status && !final?.succeeds ? final : undefined;

function answered(request: Sent, reply: Sent): Told {
  const refusal = refusalIn(reply);
  if (!reply.data.msd && refusal) {
    const details = [refusal.reason, refusal.details].flatMap((text) => (text ? quote(text) : [])).join(', ');
    return {
      outcome: 'declined',
      text: `The IVS said ${after(request, reply)} that it cannot send one (${details || 'no reason'}).`,
    };
  }
  const error = errorTo(reply);
  const sentences = [
    `The IVS sent one ${after(request, reply)}${reply.status ? `, inside its ${reply.name} as an early draft had it` : ''}.`,
    flawOfMsd(reply),
    error && `The PSAP refused that ${reply.method} with ${statusOf(error)}.`,
  ];
  return { outcome: error ? 'refused' : 'delivered', text: sentences.filter(Boolean).join(' ') };
}

/** Why the capture cannot show that a message which `sent` called for never came. */
function doubtAfter(story: Story, sent: Sent): string | undefined {
  const { ending, capture } = story;
  const until = ending?.at ?? capture.end;
  if (story.mayLack(otherThan(sent.by), sent.at, until))
    return 'The capture lacks some SIP messages after it';
  if (!sent.status && !sent.final && sent.repeats === 0) return 'The capture has no response to it';
  if (until - sent.at >= PATIENCE_SECONDS || (ending && ending.by !== sent.by)) return undefined;
  return `${ending ? `The ${story.roleOf(ending.by)} cleared the call` : 'The capture ends'} ${seconds(Math.max(0, until - sent.at))} later`;
}

function unanswered(story: Story, request: Sent): Told {
  const error = errorTo(request);
  if (error)
    return {
      outcome: 'refused',
      text: `The IVS refused the INFO with ${statusOf(error)}, so the request got no MSD.`,
    };
  const doubt = doubtAfter(story, request);
  if (doubt)
    return { outcome: 'incomplete', text: `${doubt}, so nothing shows whether the IVS would have sent one.` };
  const { ending, capture } = story;
  const span = seconds(Math.max(0, (ending?.at ?? capture.end) - request.at));
  const until = ending ? `until the ${story.roleOf(ending.by)} cleared the call` : 'that the capture goes on';
  const heard = request.status || request.final ? '' : ` It did not answer the ${request.method} either.`;
  return {
    outcome: 'no-msd',
    text: `The request got no MSD: the IVS sent neither one nor a refusal in the ${span} ${until}.${heard}`,
  };
}

function unrequested(story: Story, carrier: Sent, replies: readonly Sent[]): Told {
  const error = errorTo(carrier);
  if (error) return { outcome: 'refused', text: `The PSAP refused it with ${statusOf(error)}.` };
  const told = replies.flatMap((reply) => acknowledgementIn(reply, carrier) ?? []);
  const best = told.find(({ outcome }) => outcome !== 'wrong-ref') ?? told.at(0);
  if (best) return best;
  const doubt = !story.invite
    ? 'The capture begins within the call, perhaps after a request'
    : story.mayLack(otherThan(carrier.by), carrier.at - PATIENCE_SECONDS, carrier.at)
      ? 'The capture lacks some SIP messages before it, perhaps a request'
      : doubtAfter(story, carrier);
  return doubt
    ? { outcome: 'incomplete', text: `${doubt}, so nothing shows whether an ack is missing.` }
    : { outcome: 'not-acknowledged', text: 'Such an MSD takes an ack, and it was never acknowledged.' };
}

export function updateTransfers(story: Story): SipTransfer[] {
  const replies = new Map<Sent, Sent | undefined>();
  const waiting: Sent[] = [];
  /** Each with what the PSAP sent before the next. */
  const extras: { carrier: Sent; replies: Sent[] }[] = [];
  for (const sent of story.messages) {
    if (sent.by !== story.ivs) {
      extras.at(-1)?.replies.push(sent);
      if (!asks(sent)) continue;
      replies.set(sent, undefined);
      waiting.push(sent);
    } else if (!sent.initial && (sent.data.msd || refusalIn(sent))) {
      // A refusal names its request. An MSD does not, and goes to the latest.
      const ref = refusalIn(sent)?.ref;
      const named = ref
        ? waiting.findLastIndex(({ data }) => data.controls.some(({ id }) => id === ref))
        : -1;
      const [request] = waiting.splice(named, 1);
      if (request) replies.set(request, sent);
      else if (sent.data.msd) extras.push({ carrier: sent, replies: [] });
    }
  }
  return [
    ...[...replies].map(([request, reply]): SipTransfer => {
      const { outcome, text } = reply ? answered(request, reply) : unanswered(story, request);
      const diagnosis = `The PSAP asked for an MSD in its ${request.name}. ${text}`;
      return { at: request.at, kind: 'request', outcome, diagnosis };
    }),
    ...extras.map(({ carrier, replies }): SipTransfer => {
      const { outcome, text } = unrequested(story, carrier, replies);
      const opening = `The IVS sent an MSD in its ${carrier.name}, for which the capture has no request.`;
      const diagnosis = [opening, flawOfMsd(carrier), text].filter(Boolean).join(' ');
      return { at: carrier.at, kind: 'unrequested', outcome, diagnosis };
    }),
  ].sort((a, b) => a.at - b.at);
}
