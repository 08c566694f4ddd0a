import { isIPv6 } from 'node:net';
import { Malformed } from '#sip-message';
import { type HostPort } from '../address';
import { type Codec, CODECS, type Format, speakable } from './formats';
import { type Preconditions, preconditionsOf } from './preconditions';
import { type Direction, type SdpStream, streamsOf } from './sdp-streams';

export type { Codec, Offer } from './formats';

const ANSWERS = { sendrecv: 'sendrecv', sendonly: 'recvonly', recvonly: 'sendonly', inactive: 'inactive' };

/** The address 0.0.0.0 is the older way to say "send me nothing" (RFC 3264, 8.4). */
const WITHOUT_RECEIVING = {
  sendrecv: 'sendonly',
  sendonly: 'sendonly',
  recvonly: 'inactive',
  inactive: 'inactive',
} as const;

/** The far side's first stream that we can speak. */
export interface Description extends HostPort {
  /** The first is the one to use. */
  formats: Format[];
  direction: Direction;
  preconditions?: Preconditions;
  /** Its other streams, as an answer must refuse them, and the place of this one among them. */
  refused: string[];
  index: number;
  /** Its t= line, which an answer repeats. */
  time: string;
}

function formatsOf({ kind, port, protocol, formats }: SdpStream, codecs: readonly Codec[]): Format[] {
  if (kind !== 'audio' || protocol !== 'RTP/AVP' || port === 0) return [];
  return formats.flatMap((format) => speakable(format) ?? []).filter(({ codec }) => codecs.includes(codec));
}

/** @param prefersG711 Whatever the far side's order. The modem does best without a speech codec. */
export function parseSdp(text: string, codecs: readonly Codec[] = CODECS, prefersG711 = true): Description {
  const streams = streamsOf(text);
  const usable = streams.map((stream) => formatsOf(stream, codecs));
  const isPreferred = ({ codec }: Format): boolean => !prefersG711 || codec !== 'AMR';
  const best = usable.findIndex((formats) => formats.some(isPreferred));
  const index = best >= 0 ? best : usable.findIndex((formats) => formats.length > 0);
  if (index < 0) throw new Malformed(`The SDP has no plain RTP audio in ${codecs.join(' or ')}.`);
  const { host, port, direction, lines } = streams[index];
  if (!host) throw new Malformed('The SDP has no valid address for its audio.');
  return {
    host,
    port,
    formats: usable[index].toSorted((a, b) => Number(isPreferred(b)) - Number(isPreferred(a))),
    direction: host === '0.0.0.0' ? WITHOUT_RECEIVING[direction] : direction,
    preconditions: preconditionsOf(lines),
    refused: streams
      .toSpliced(index, 1)
      .map(({ lines: [media] }) => media.replace(/^(\S+)\s+\S+/, '$1 0').replace(/[^ -~]/g, '')),
    index,
    time: /^t=(\d+ \d+)\s*$/m.exec(text)?.[1] ?? '0 0',
  };
}

/** Our offer or, given the far side's, our answer to it (RFC 3264). */
export function writeSdp(
  own: HostPort,
  origin: string,
  formats: readonly Format[],
  offer?: Description,
  preconditions: readonly string[] = offer?.preconditions?.reply ?? [],
): string {
  const address = `IN ${isIPv6(own.host) ? 'IP6' : 'IP4'} ${own.host}`;
  const audio = [
    `m=audio ${own.port} RTP/AVP ${formats.map(({ payloadType }) => payloadType).join(' ')}`,
    ...formats.flatMap((format) => [
      `a=rtpmap:${format.payloadType} ${format.codec}/8000`,
      ...(format.codec === 'AMR' ? [`a=fmtp:${format.payloadType} ${format.fmtp}`] : []),
    ]),
    'a=ptime:20',
    ...(formats.some(({ codec }) => codec === 'AMR') ? ['a=maxptime:240'] : []),
    ...preconditions,
    `a=${ANSWERS[offer?.direction ?? 'sendrecv']}`,
  ];
  const streams = (offer?.refused ?? []).toSpliced(offer?.index ?? 0, 0, ...audio);
  return [
    'v=0',
    `o=- ${origin} ${address}`,
    's=-',
    `c=${address}`,
    `t=${offer?.time ?? '0 0'}`,
    ...streams,
    '',
  ].join('\r\n');
}
