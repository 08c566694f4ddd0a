import type { Role } from '#catalog';
import { describeEcallData, readEcallData } from '#ng-ecall';
import { cseqOf, isRequest, type Message, sdpOf, serialise, takeMessage } from '#sip-message';
import type { SipEvent } from './types';

const printable = (text: string): string => text.slice(0, 256).replace(/[^ -~]/g, '?');

function describeSdp(sdp: string): string[] {
  const codecs = new Set([...sdp.matchAll(/^a=rtpmap:\d+\s+([\w-]{1,20})/gm)].map(([, name]) => name));
  return sdp ? [printable(`SDP ${[...codecs].join(', ')}`.trim())] : [];
}

/** `bytes` are those that the line carried, where they are known. */
export function sipEventOf(message: Message, side: Role, bytes: Uint8Array = serialise(message)): SipEvent {
  const { method, number } = cseqOf(message);
  const data = readEcallData(message);
  return {
    type: 'SIP',
    side,
    method: printable(method),
    cseq: number,
    ...(isRequest(message) ? { uri: printable(message.uri) } : { status: message.status }),
    data,
    summary: [...describeSdp(sdpOf(message)), ...describeEcallData(data)],
    wire: Buffer.from(bytes).toString('base64'),
  };
}

export const messageOfEvent = ({ wire }: SipEvent): Message | undefined =>
  takeMessage(Buffer.from(wire, 'base64').toString('latin1'), false).message;
