// RFC 4566, read without a choice of codec.
import { parameters, plainAddress } from '#sip-message';

export type Direction = 'sendrecv' | 'sendonly' | 'recvonly' | 'inactive';

export interface SdpFormat {
  payloadType: number;
  /** In upper case; empty for a dynamic type without an rtpmap. */
  name: string;
  clockRate: number;
  channels: number;
  /** From fmtp, by lower-case name. */
  params: Map<string, string>;
}

export interface SdpStream {
  /** `audio`, `video` and so on. */
  kind: string;
  host?: string;
  /** 0 for a stream that is refused, or whose port is not one. */
  port: number;
  protocol: string;
  /** In order of preference. */
  formats: SdpFormat[];
  direction: Direction;
  /** Its own lines, from the m= line on. */
  lines: string[];
}

/** RFC 3551, table 4. */
const STATIC_TYPES: Partial<Record<number, string>> = {
  0: 'PCMU',
  3: 'GSM',
  4: 'G723',
  8: 'PCMA',
  9: 'G722',
  13: 'CN',
  18: 'G729',
};

function byPayloadType(lines: readonly string[], pattern: RegExp): Map<number, string> {
  const found = lines.map((line) => pattern.exec(line)).filter((match) => match !== null);
  return new Map(found.map(([, type, value]) => [Number(type), value]));
}

function formatsOf(types: readonly string[], lines: readonly string[]): SdpFormat[] {
  const maps = byPayloadType(lines, /^a=rtpmap:(\d+)\s+(\S+)/);
  const fmtps = byPayloadType(lines, /^a=fmtp:(\d+)\s(.*)/);
  const numbers = types.filter((type) => /^\d+$/.test(type) && Number(type) < 128).map(Number);
  return [...new Set(numbers)].map((payloadType) => {
    const map = maps.get(payloadType) ?? `${STATIC_TYPES[payloadType] ?? ''}/8000`;
    const [name, rate, channels = '1'] = map.toUpperCase().split('/');
    const params = parameters((fmtps.get(payloadType) ?? '').split(';').filter((piece) => piece.trim()));
    return { payloadType, name, clockRate: Number(rate) || 0, channels: Number(channels) || 0, params };
  });
}

/** Every stream of a description, in order. It never throws. */
export function streamsOf(sdp: string): SdpStream[] {
  const sections: string[][] = [[]];
  for (const line of sdp.split('\n').map((raw) => raw.trim())) {
    if (line.startsWith('m=')) sections.push([]);
    sections[sections.length - 1].push(line);
  }
  const [session, ...streams] = sections.map((lines) => {
    const find = (pattern: RegExp): string | undefined =>
      lines.map((line) => pattern.exec(line)?.[1]).find(Boolean);
    const direction = find(/^a=(sendrecv|sendonly|recvonly|inactive)$/) as Direction | undefined;
    return { lines, direction, host: find(/^c=IN\s+IP[46]\s+([^\s/]+)/) };
  });
  return streams.map(({ lines, host = session.host, direction = session.direction ?? 'sendrecv' }) => {
    const [kind, ports = '', protocol = '', ...types] = lines[0].slice(2).split(/\s+/);
    const port = Number(/^\d+/.exec(ports)?.[0]);
    return {
      kind,
      host: host && plainAddress(host),
      port: port <= 65_535 ? port : 0,
      protocol,
      formats: formatsOf(types, lines),
      direction,
      lines,
    };
  });
}
