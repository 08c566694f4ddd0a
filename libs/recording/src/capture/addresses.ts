import { SocketAddress } from 'node:net';

/** Each end is an address and then a port, in hex. */
export interface Ends {
  from: string;
  to: string;
}

export const hostOf = (end: string): string => end.slice(0, -4);

function describeEnd(end: string): string {
  const [host, port] = [hostOf(end), parseInt(end.slice(-4), 16)];
  if (host.length === 8) return `${Buffer.from(host, 'hex').join('.')}:${port}`;
  const { address } = new SocketAddress({ address: host.replace(/.{4}(?!$)/g, '$&:'), family: 'ipv6' });
  return `[${address}]:${port}`;
}

export const describeEnds = ({ from, to }: Ends): string => `${describeEnd(from)} to ${describeEnd(to)}`;
