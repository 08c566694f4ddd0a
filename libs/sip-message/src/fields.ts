import { plainAddress } from './host';
import { Malformed } from './malformed';

/** Splits at `separator`, except inside quotes and angle brackets. */
export function splitOutside(text: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let closer = '';
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (closer === '"' && char === '\\') i++;
    else if (closer) closer = char === closer ? '' : closer;
    else if (char === separator) {
      parts.push(text.slice(start, i).trim());
      start = i + 1;
    } else if (char === '"' || char === '<') closer = char === '<' ? '>' : '"';
  }
  return [...parts, text.slice(start).trim()];
}

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

const unquoted = (text: string): string =>
  text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).replace(/\\(.)/g, '$1') : text;

/** `name=value` pieces, by lower-case name. */
export function parameters(pieces: readonly string[]): Map<string, string> {
  return new Map(
    pieces.map((piece) => {
      const [name, ...value] = piece.split('=');
      return [name.trim().toLowerCase(), unquoted(value.join('=').trim())];
    }),
  );
}

export interface NameAddress {
  uri: string;
  params: Map<string, string>;
}

/** From, To, Contact and the like (RFC 3261, 20.10). */
export function parseNameAddress(text: string): NameAddress {
  const [address, ...params] = splitOutside(text, ';');
  const uri = address.endsWith('>') ? address.slice(address.lastIndexOf('<') + 1, -1).trim() : address;
  return { uri, params: parameters(params) };
}

export const tagOf = (text: string | undefined): string =>
  parseNameAddress(text ?? '').params.get('tag') ?? '';

export interface Via {
  host: string;
  port?: number;
  params: Map<string, string>;
}

export function parseVia(text: string): Via {
  const [head, ...params] = splitOutside(text, ';');
  const [, sentBy] = /^SIP\s*\/\s*2\.0\s*\/\s*[a-z]+\s+(\S.*)$/i.exec(head) ?? [];
  if (!sentBy) throw new Malformed('The Via header cannot be read.');
  const [suffix = '', digits] = /:\s?(\d{1,5})$/.exec(sentBy) ?? [];
  const port = Number(digits);
  const host = plainAddress(sentBy.slice(0, sentBy.length - suffix.length).trim());
  return { host, port: port > 0 && port <= 65_535 ? port : undefined, params: parameters(params) };
}

export function parseCSeq(text: string): { number: number; method: string } {
  const [, number, method] = /^(\d{1,10})\s+(\S+)$/.exec(text) ?? [];
  if (!method) throw new Malformed('The CSeq header cannot be read.');
  return { number: Number(number), method };
}
