import type { TraceEvent } from '#endpoints';

export type SipMessage = Extract<TraceEvent, { type: 'SIP' }>;

export const sipName = ({ method, status }: SipMessage): string =>
  status === undefined ? method.slice(0, 20) : `${status} to ${method.slice(0, 20)}`;

/** Short enough for a rung: the message, and what of an eCall it carries. */
export function sipLabel(message: SipMessage): string {
  const { msd, controls, findings } = message.data;
  const carried = [
    msd && 'MSD',
    controls.some(({ acks }) => acks?.length) && 'ack',
    controls.some(({ requests }) => requests?.length) && 'request',
  ].filter(Boolean);
  return [sipName(message), ...carried].join(' + ') + (findings.length > 0 ? ' (!)' : '');
}

export const isTrouble = ({ status = 0, data }: SipMessage): boolean =>
  status >= 400 ||
  Boolean(data.error ?? data.msd?.error) ||
  data.findings.some(({ severity }) => severity === 'broken');

/** The message as it was sent. A byte that is no printable ASCII, as most of an MSD's are, shows as a dot. */
export const wireText = ({ wire }: SipMessage): string =>
  atob(wire)
    .replaceAll('\r\n', '\n')
    .replace(/[^\t\n -~]/g, '·');
