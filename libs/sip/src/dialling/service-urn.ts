import { lookup } from 'node:dns/promises';
import { plainAddress } from '#sip-message';
import { type HostPort, isThisMachine, isWildcard, SIP_PORT } from '../address';
import { DialRefused, type Server } from './target';

const SERVICE_URN = /^urn:service:[a-z\d][a-z\d.-]{0,100}$/i;

/** What could pass a call on to the telephone network. */
export interface Relays {
  trunk?: Server;
  proxy?: Server;
}

const unmapped = (address: string): string => plainAddress(address).replace(/^::ffff:(?=\d+\.)/i, '');

const addressesOf = (host: string): Promise<string[]> =>
  lookup(host, { all: true }).then(
    (found) => found.map(({ address }) => unmapped(address)),
    () => [],
  );

/**
 * A network takes a service URN for a real emergency call, so one goes only straight to an address that the operator
 * has named. Throws DialRefused otherwise.
 *
 * @param locate Finds the address that the call will use. A name could give another at each look-up.
 */
export async function locateStraight<T extends HostPort>(
  urn: string,
  server: Server | undefined,
  { trunk, proxy }: Relays,
  locate: (server: Server) => Promise<T>,
): Promise<T> {
  if (!SERVICE_URN.test(urn)) throw new DialRefused(`"${urn.slice(0, 80)}" is not a service URN.`);
  const refuse = (why: string): Error =>
    new DialRefused(`${urn} is sent only straight to a test PSAP's SIP address, and ${why}.`);
  if (!server) throw refuse('a telephone number would go through a trunk');
  if (proxy && !trunk) throw refuse('this call would go through the outbound proxy');
  const relays = [
    ...(trunk ? [{ name: 'the trunk', ...trunk, mayBeUnknown: proxy !== undefined }] : []),
    ...(proxy ? [{ name: 'the outbound proxy', ...proxy, mayBeUnknown: false }] : []),
  ];
  for (const { name, host } of relays)
    if (host === server.host) throw refuse(`${server.host} is the host of ${name}`);

  const place = await locate(server);
  const target = unmapped(place.host);
  if (isWildcard(target)) throw refuse(`${server.host} names no one host`);
  for (const { name, host, port = SIP_PORT, mayBeUnknown } of relays) {
    const addresses = await addressesOf(host);
    if (addresses.includes(target)) throw refuse(`${server.host} is the host of ${name}`);
    // A PBX on this machine may listen on all of its addresses.
    if (port === place.port && isThisMachine(target) && addresses.some(isThisMachine))
      throw refuse(`port ${port} of this machine is that of ${name}`);
    // Behind a proxy, the trunk's domain need not have an address.
    if (addresses.length === 0 && !mayBeUnknown)
      throw refuse(`${server.host} cannot be told from ${name}, whose host ${host} cannot be found`);
  }
  return place;
}
