import { isRequest } from '#sip-message';
import type { Sent } from './dialog';

/** Text from the wire, fit for a terminal. */
export const printable = (text: string, length = 200): string =>
  text.slice(0, length).replace(/[^ -~]/g, '?');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => `${capitalised(text).replace(/\.$/, '')}.`;

/** Such as "486 Busy Here". */
export function statusOf({ arrived: { message } }: Sent): string {
  return isRequest(message) ? message.method : `${message.status} ${printable(message.reason, 60)}`.trim();
}

/** SIP answers within milliseconds, so this has one digit more than the modem's times. */
export const after = (from: { at: number }, to: { at: number }): string =>
  `after ${Math.max(0, to.at - from.at).toFixed(2)} s`;
