import {
  categoryOf,
  type CallSetup,
  type ClearCause,
  type SipEvent,
  sipEventOf,
  type TraceEvent,
} from '#endpoints';
import { endingOfRequest, endingOfResponse, userOf } from '#sip';
import { header, isRequest, parseNameAddress } from '#sip-message';
import type { Sent } from './dialog';
import type { Story } from './story';
import { printable } from './words';

/** The URIs of the caller and the callee. */
export function partiesOf({ messages: [first] }: Story): [string, string] {
  const uri = (name: string): string =>
    printable(parseNameAddress(header(first.copies[0].message, name) ?? '').uri);
  return [uri('from'), uri('to')];
}

export function setupOf(story: Story): CallSetup {
  const [caller, called] = partiesOf(story).map((uri) => userOf(uri) || uri);
  const service = story.invite?.data.urn?.service;
  const category = service && categoryOf(service);
  return {
    from: story.roleOf('caller'),
    caller,
    called,
    service: story.ivs === 'callee' ? 'callback' : service === 'test' ? 'test' : 'ecall',
    ...(category && { category }),
  };
}

const causeOf = ({ arrived: { message } }: Sent, alerted: boolean): ClearCause =>
  (isRequest(message) ? endingOfRequest(message) : endingOfResponse(message, alerted)).cause;

/** A Content-ID may hold a zero byte, and the service keeps an analysis as JSON in PostgreSQL, which refuses one. */
const storable = (event: SipEvent): SipEvent =>
  JSON.parse(
    JSON.stringify(event, (_, value: unknown) =>
      typeof value === 'string' ? value.replaceAll('\0', '?') : value,
    ),
  ) as SipEvent;

/** Every message, and what each means for the call. Their times are the capture's. */
export function signallingOf(story: Story): TraceEvent[] {
  const { messages, dialog, answer, ending } = story;
  const [dialled] = dialog.attempts;
  const ringing = messages.find(({ name }) => name === '180 to INVITE');
  return messages.flatMap((sent): TraceEvent[] => {
    const { at, arrived } = sent;
    const side = story.roleOf(sent.by);
    const events: TraceEvent[] = [
      { at, ...storable(sipEventOf(arrived.message, side, Buffer.from(arrived.text, 'latin1'))) },
    ];
    if (sent === dialled) events.unshift({ at, type: 'DIAL', side });
    if (sent === ringing) events.push({ at, type: 'RINGING', side });
    if (sent === answer) events.push({ at, type: 'ANSWER', side });
    if (sent === ending)
      events.push({ at, type: 'CLEAR', side, cause: causeOf(sent, ringing !== undefined) });
    return events;
  });
}
