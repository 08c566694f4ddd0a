import { isIP } from 'node:net';
import { type HostPort, isLoopback, isWildcard, samePlace } from '../address';
import { allowedPlaces } from './allow-list';

/** Link-local, multicast, broadcast, "this network" and IPv4 in IPv6. */
const NEVER_A_PEER = /^(0\.|169\.254\.|22[4-9]\.|2[3-5]\d\.|fe[89ab].:|ff..:|::ffff:)/i;

/** A far side elsewhere must not turn us on this machine's own services, whatever the lists say. */
export function couldBeFarSide(host: string, firstHop: string): boolean {
  const isOrdinary = isIP(host) === isIP(firstHop) && !isWildcard(host) && !NEVER_A_PEER.test(host);
  return isOrdinary && isLoopback(host) === isLoopback(firstHop);
}

/**
 * The addresses that one call may send to. The far side can name any address in Route, Contact, Via or SDP; of those,
 * only the ones that the operator has named as well are used.
 */
export class Permit {
  /** Every request goes to the first hop, whatever else is listed: it names a service URN. */
  firstHopOnly = false;
  private readonly listed?: readonly HostPort[];

  /**
   * @param firstHop What we dialled, or what called us.
   * @param isPeer The operator's list of peers, if there is one.
   * @param allowed The list of what may be dialled, if there is one.
   */
  constructor(
    readonly firstHop: HostPort,
    private readonly isPeer?: (host: string) => boolean,
    allowed?: readonly string[],
  ) {
    this.listed = allowed && allowedPlaces(allowed);
  }

  /** Whether audio may be sent there unasked. */
  reachesHost(host: string): boolean {
    return (
      host === this.firstHop.host ||
      this.isListedPeer(host) ||
      (couldBeFarSide(host, this.firstHop.host) && !!this.listed?.some((place) => place.host === host))
    );
  }

  /** Whether SIP may be sent there unasked. A list of what may be dialled names ports too. */
  reaches(place: HostPort): boolean {
    const { firstHop, listed } = this;
    if (this.firstHopOnly) return samePlace(firstHop, place);
    if (!this.reachesHost(place.host)) return false;
    return (
      !listed || this.isListedPeer(place.host) || [firstHop, ...listed].some((one) => samePlace(one, place))
    );
  }

  /** Whether what comes from there is taken and answered. Without a list of peers, anyone may call. */
  answers(host: string): boolean {
    return !this.isPeer || this.isPeer(host) || this.reachesHost(host);
  }

  private isListedPeer(host: string): boolean {
    return couldBeFarSide(host, this.firstHop.host) && !!this.isPeer?.(host);
  }
}
