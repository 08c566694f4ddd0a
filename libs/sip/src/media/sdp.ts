import { isIPv6 } from 'node:net';
import { Malformed, plainAddress } from '#sip-message';
import { type HostPort } from '../address';

export type Codec = 'PCMA' | 'PCMU';
export const CODECS: readonly Codec[] = ['PCMA', 'PCMU'];

/** What our INVITE offers: G.711; AMR-NB in both packings and then G.711; or octet-aligned AMR-NB alone. */
export type Offer = 'g711' | 'ims' | 'octet-aligned';

export interface Format {
  codec: Codec;
  payloadType: number;
}

/** RFC 3551, table 4. */
export const formatOf = (codec: Codec): Format => ({ codec, payloadType: codec === 'PCMA' ? 8 : 0 });

const ANSWERS = { sendrecv: 'sendrecv', sendonly: 'recvonly', recvonly: 'sendonly', inactive: 'inactive' };
type Direction = keyof typeof ANSWERS;

/** The address 0.0.0.0 is the older way to say "send me nothing" (RFC 3264, 8.4). */
const WITHOUT_RECEIVING = {
  sendrecv: 'sendonly',
  sendonly: 'sendonly',
  recvonly: 'inactive',
  inactive: 'inactive',
} as const;

/** The far side's first G.711 stream. */
export interface Description extends HostPort {
  /** In its order of preference. */
  formats: Format[];
  direction: Direction;
  /** Its other streams, as an answer must refuse them, and the place of this one among them. */
  refused: string[];
  index: number;
  /** Its t= line, which an answer repeats. */
  time: string;
}

function formatsOf([media, ...lines]: string[], codecs: readonly Codec[]): Format[] {
  const [kind, port, protocol, ...types] = media.slice(2).split(/\s+/);
  if (kind !== 'audio' || protocol !== 'RTP/AVP' || !/^[1-9]/.test(port)) return [];
  const names = new Map(CODECS.map((codec) => [String(formatOf(codec).payloadType), `${codec}/8000`]));
  for (const line of lines) {
    const [, type, name] = /^a=rtpmap:(\d+)\s+(\S+)/.exec(line) ?? [];
    if (name) names.set(type, name.toUpperCase().replace(/\/1$/, ''));
  }
  return [...new Set(types)].flatMap((type) => {
    const codec = codecs.find((candidate) => names.get(type) === `${candidate}/8000`);
    return codec && Number(type) < 128 ? [{ codec, payloadType: Number(type) }] : [];
  });
}

/** Reads RFC 4566 text. */
export function parseSdp(text: string, codecs: readonly Codec[] = CODECS): Description {
  const sections: string[][] = [[]];
  for (const line of text.split('\n').map((raw) => raw.trim())) {
    if (line.startsWith('m=')) sections.push([]);
    sections[sections.length - 1].push(line);
  }
  const [session, ...streams] = sections;
  const index = streams.findIndex((stream) => formatsOf(stream, codecs).length > 0);
  if (index < 0) throw new Malformed(`The SDP has no plain RTP audio in ${codecs.join(' or ')}.`);
  const stream = streams[index];
  const find = (pattern: RegExp): string | undefined =>
    [...stream, ...session].map((line) => pattern.exec(line)?.[1]).find(Boolean);
  const host = find(/^c=IN\s+IP[46]\s+([^\s/]+)/);
  const port = Number(/^m=audio\s+(\d+)/.exec(stream[0])?.[1]);
  if (!host || !(port <= 65_535)) throw new Malformed('The SDP has no valid address for its audio.');
  const direction = (find(/^a=(sendrecv|sendonly|recvonly|inactive)$/) ?? 'sendrecv') as Direction;
  return {
    host: plainAddress(host),
    port,
    formats: formatsOf(stream, codecs),
    direction: host === '0.0.0.0' ? WITHOUT_RECEIVING[direction] : direction,
    refused: streams
      .filter((other) => other !== stream)
      .map(([media]) => media.replace(/^(\S+)\s+\S+/, '$1 0').replace(/[^ -~]/g, '')),
    index,
    time: find(/^t=(\d+ \d+)$/) ?? '0 0',
  };
}

/** Our offer or, given the far side's, our answer to it (RFC 3264). */
export function writeSdp(
  own: HostPort,
  origin: string,
  formats: readonly Format[],
  offer?: Description,
): string {
  const address = `IN ${isIPv6(own.host) ? 'IP6' : 'IP4'} ${own.host}`;
  const audio = [
    `m=audio ${own.port} RTP/AVP ${formats.map(({ payloadType }) => payloadType).join(' ')}`,
    ...formats.map(({ codec, payloadType }) => `a=rtpmap:${payloadType} ${codec}/8000`),
    'a=ptime:20',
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
