import { isIPv6, SocketAddress } from 'node:net';

/** A host from the wire as a socket would spell it, so that no other spelling of an address slips past a check. */
export function plainAddress(host: string): string {
  const address = host.replace(/^\[(.*)\]$/, '$1').toLowerCase();
  return /^[\da-f:.]+$/.test(address) && isIPv6(address)
    ? new SocketAddress({ address, family: 'ipv6' }).address
    : address;
}
