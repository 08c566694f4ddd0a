import { BlockList, isIP, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { InputError } from '#errors';

export interface HostPort {
  host: string;
  port: number;
}

/** Where a message came from or goes to. `host` is an IP address. */
export interface Peer extends HostPort {
  transport: 'udp' | 'tcp';
}

export const SIP_PORT = 5060;

export const bracketed = (host: string): string => (isIPv6(host) ? `[${host}]` : host);
export const formatHostPort = ({ host, port }: HostPort): string => `${bracketed(host)}:${port}`;
export const isLoopback = (host: string): boolean => host === '::1' || /^127(\.\d+){3}$/.test(host);
export const isWildcard = (host: string): boolean => host === '0.0.0.0' || host === '::';
export const samePlace = (a: HostPort, b: HostPort): boolean => a.host === b.host && a.port === b.port;
const familyOf = (host: string): 'ipv4' | 'ipv6' => (isIPv6(host) ? 'ipv6' : 'ipv4');

/** Reads `HOST:PORT`, `HOST` or `PORT`. The host is loopback unless it is given. */
export function parseListenAddress(text: string): HostPort {
  const trimmed = text.trim();
  const [whole, v6, name, digits] =
    /^(?:\[([^\]]+)\]|([^:]*))(?::(\d{1,5}))?$/.exec(/^\d+$/.test(trimmed) ? `:${trimmed}` : trimmed) ?? [];
  const given = v6 ?? name;
  const host = !given || given.toLowerCase() === 'localhost' ? '127.0.0.1' : given;
  const port = digits === undefined ? SIP_PORT : Number(digits);
  if (whole && isIP(host) && port <= 65_535) return { host, port };
  throw new InputError(`"${text.slice(0, 80)}" is not an IP address and port, such as 127.0.0.1:5060.`);
}

/** Reads `20000-29999`. */
export function parsePortRange(text: string): [number, number] {
  const [, first, last] = (/^(\d{4,5})\s*-\s*(\d{4,5})$/.exec(text.trim()) ?? []).map(Number);
  if (first >= 1024 && last > first + 1 && last <= 65_535) return [first, last];
  throw new InputError(`"${text.slice(0, 80)}" is not a range of ports from 1024, such as 20000-29999.`);
}

/** A test for membership of a list of addresses and subnets. */
export function addressFilter(subnets: readonly string[]): (host: string) => boolean {
  const list = new BlockList();
  for (const subnet of subnets) {
    const [, host = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(subnet.trim()) ?? [];
    const width = isIPv6(host) ? 128 : 32;
    if (!isIP(host) || Number(bits ?? 0) > width)
      throw new InputError(`"${subnet.slice(0, 80)}" is not an address or subnet, such as 192.0.2.0/24.`);
    list.addSubnet(host, Number(bits ?? width), familyOf(host));
  }
  return (host) => list.check(host, familyOf(host));
}

export const isThisMachine = (host: string): boolean =>
  isLoopback(host) ||
  Object.values(networkInterfaces()).some((own) => own?.some(({ address }) => address === host));

/** Which of this machine's addresses a peer can reach, when we listen on all of them. */
export function ownAddressFor(peer: string): string {
  if (isLoopback(peer)) return isIPv6(peer) ? '::1' : '127.0.0.1';
  const own = Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, address }) => !internal && isIP(address) === isIP(peer) && !/^fe80:/i.test(address));
  const near = own.find(({ cidr }) => cidr && addressFilter([cidr])(peer));
  return (near ?? own.at(0))?.address ?? (isIPv6(peer) ? '::1' : '127.0.0.1');
}
