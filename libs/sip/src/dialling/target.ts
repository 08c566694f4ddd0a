import { isIPv6 } from 'node:net';
import { InputError } from '#errors';
import { bracketed, type Peer, SIP_PORT } from '../address';
import { isEmergencyNumber, plainText } from './emergency';

const MAX_LENGTH = 256;

export interface Server {
  host: string;
  port?: number;
  transport: Peer['transport'];
}

/** Something to dial. A bare number has no server, and needs a trunk. */
export interface Target {
  user: string;
  server?: Server;
}

/** A call that was not placed, and never will be. */
export class DialRefused extends InputError {
  override name = 'DialRefused';
}

/** Takes the separators out of a telephone number; leaves a name as it is. */
const normalUser = (user: string): string =>
  /^[+\d\s()./-]+$/.test(user)
    ? user.replace('(0)', user.includes('+') ? '' : '0').replace(/[^+\d]/g, '')
    : user;

/** Whether two spellings name one subscriber. Trunks differ in how they write the international prefix. */
export function sameNumber(a: string, b: string): boolean {
  const [x, y] = [a, b].map((user) =>
    normalUser(user)
      .toLowerCase()
      .replace(/^(\+|00)(?=\d+$)/, ''),
  );
  const national = (short: string, full: string): boolean =>
    /^0\d{7,}$/.test(short) && full.endsWith(short.slice(1)) && full.length <= short.length + 2;
  return x !== '' && (x === y || national(x, y) || national(y, x));
}

/** Who a URI from the wire names: its user part or number, without parameters. */
export function userOf(uri: string): string {
  const [, sip, tel] = /^(?:sips?:([^@]*)@|tel:(.*))/i.exec(uri.slice(0, MAX_LENGTH)) ?? [];
  return normalUser(plainText((sip ?? tel ?? '').split(/[;:]/)[0])).replace(/[^!-~]/g, '');
}

function parseServer(text: string): Server | undefined {
  const [address, ...params] = text.toLowerCase().split(';');
  const [, v6, name, digits] =
    /^(?:\[([\da-f:.]+)\]|([a-z\d][a-z\d.-]*))(?::(\d{1,5}))?$/.exec(address) ?? [];
  const host = v6 && isIPv6(v6) ? v6 : name;
  const port = digits === undefined ? undefined : Number(digits);
  if (!host || /^\d+$/.test(host) || port === 0 || (port ?? 0) > 65_535) return undefined;
  if (!params.every((param) => /^(transport=(udp|tcp)|user=phone|lr)$/.test(param))) return undefined;
  return { host, port, transport: params.includes('transport=tcp') ? 'tcp' : 'udp' };
}

function split(text: string): { user: string; place?: string } {
  if (/^tel:/i.test(text)) return { user: text.slice(4) };
  const [, scheme, rest] = /^(sips?:)?(.*)$/is.exec(text) ?? [];
  const at = rest.lastIndexOf('@');
  if (at >= 0) return { user: rest.slice(0, at), place: rest.slice(at + 1) };
  return scheme ? { user: '', place: rest } : { user: rest };
}

/** Reads a number, a tel: URI or a SIP URI. It says nothing about whether it may be dialled. */
export function parseAddress(given: string): Target {
  const text = given.trim();
  const refuse = (why: string): Error => new DialRefused(`"${text.slice(0, 80)}" ${why}.`);
  if (text.length > MAX_LENGTH) throw refuse(`is longer than ${MAX_LENGTH} characters`);
  if (/^sips:|transport=tls/i.test(text)) throw refuse('needs TLS, and only UDP and TCP are supported');
  const parts = split(text);
  const user = normalUser(plainText(parts.user));
  const server = parts.place === undefined ? undefined : parseServer(parts.place);
  const valid = parts.place === undefined ? /^\+?\d+$/.test(user) : server && /^\+?[\w.~-]*$/.test(user);
  if (!valid) throw refuse('is neither a plain number nor a SIP URI such as sip:psap@127.0.0.1:5060');
  return { user, server };
}

/** Whether a number or a URI is, or could be taken for, an emergency number. */
export function namesEmergencyNumber(given: string): boolean {
  const text = plainText(given.trim().slice(0, MAX_LENGTH));
  const { user, place = '' } = split(text);
  const hostless = user === '' && /^[^.[]*$/.test(place) ? place.split(':')[0] : '';
  return /^urn:service:/i.test(text) || [user, normalUser(user), hostless].some(isEmergencyNumber);
}

/** Reads what is to be dialled, and refuses every emergency number. All calls pass through here. */
export function parseTarget(given: string): Target {
  if (namesEmergencyNumber(given))
    throw new DialRefused(
      `"${given.trim().slice(0, 80)}" is, or could be taken for, an emergency number. It is never dialled.`,
    );
  return parseAddress(given);
}

/** Reads an outbound proxy's `sip:HOST[:PORT][;transport=tcp]`, with or without the scheme. */
export function parseProxy(given: string): Server {
  const server = parseServer(given.trim().replace(/^sip:/i, ''));
  if (server) return server;
  throw new InputError(
    `"${given.slice(0, 80)}" is not an outbound proxy, such as sip:192.0.2.7:5060 or sip:proxy.example;transport=tcp.`,
  );
}

export function formatUri(user: string, { host, port, transport }: Server): string {
  const place = `${bracketed(host)}${port ? `:${port}` : ''}${transport === 'tcp' ? ';transport=tcp' : ''}`;
  return `sip:${user ? `${user}@` : ''}${place}`;
}

export const sameServer = (a: Server, b: Server): boolean =>
  a.host === b.host && (a.port ?? SIP_PORT) === (b.port ?? SIP_PORT);
