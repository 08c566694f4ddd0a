import { isIPv4, isIPv6, SocketAddress } from 'node:net';

/** Each end is an address and then a port, in hex. */
export interface Ends {
  from: string;
  to: string;
}

export const hostOf = (end: string): string => end.slice(0, -4);

export function describeEnd(end: string): string {
  const [host, port] = [hostOf(end), parseInt(end.slice(-4), 16)];
  if (host.length === 8) return `${Buffer.from(host, 'hex').join('.')}:${port}`;
  const { address } = new SocketAddress({ address: host.replace(/.{4}(?!$)/g, '$&:'), family: 'ipv6' });
  return `[${address}]:${port}`;
}

export const describeEnds = ({ from, to }: Ends): string => `${describeEnd(from)} to ${describeEnd(to)}`;

function hexOfHost(host: string): string | undefined {
  if (isIPv4(host)) return Buffer.from(host.split('.').map(Number)).toString('hex');
  if (!isIPv6(host) || !/^[\da-f:]+$/.test(host)) return undefined;
  const [left, right = ''] = host.split('::').map((half) =>
    half
      .split(':')
      .map((group) => group.padStart(4, '0'))
      .join(''),
  );
  return left.padEnd(32 - right.length, '0') + right;
}

/** The end that an SDP names. Undefined if its host is a name. */
export function endAt(host: string, port: number): string | undefined {
  const hex = hexOfHost(host);
  return hex && hex + port.toString(16).padStart(4, '0');
}
