import { parseSipUri, plainAddress } from '#sip-message';
import { formatHostPort, type Peer, samePlace, SIP_PORT } from '../address';
import type { Permit } from '../dialling/permit';
import { namesEmergencyNumber } from '../dialling/target';
import type { Dialog } from './dialog';
import type { Stack } from './stack';

/** RFC 3261, 8.1.2. Undefined if it needs TLS or another transport that we lack. */
function placeOf(uri: string): Peer | undefined {
  const parsed = parseSipUri(uri);
  if (!parsed) return undefined;
  const { host, port = SIP_PORT, params } = parsed;
  const transport = params.get('transport')?.toLowerCase() ?? 'udp';
  if (transport !== 'udp' && transport !== 'tcp') return undefined;
  return { host: plainAddress(params.get('maddr') ?? host), port, transport };
}

/** Where one call's requests go: along Route and Contact as far as is permitted, and else the way that the call took. */
export class Path {
  private declined?: string;

  /**
   * @param peer What we dialled, or the socket that called us.
   * @param origin Where that takes requests.
   */
  constructor(
    private readonly stack: Stack,
    readonly permit: Permit,
    readonly peer: Peer,
    private readonly origin = peer,
  ) {}

  nextHop({ nextUri: uri }: Dialog): Peer {
    const { stack, peer, origin } = this;
    const firstHop = peer.transport === 'tcp' && stack.transport.isConnected(peer) ? peer : origin;
    if (uri === undefined) return firstHop;
    const place = placeOf(uri);
    if (place && (samePlace(place, origin) || samePlace(place, peer)))
      return place.transport === 'tcp' && firstHop.transport === 'udp' ? place : firstHop;
    // A host name is never looked up, and so is never permitted.
    if (place && this.permit.reaches(place) && !namesEmergencyNumber(uri)) return place;
    if (this.declined !== uri)
      stack.notices.tell(
        `The far side asks for requests at ${uri.slice(0, 80)}, which is not permitted. They go to ${formatHostPort(firstHop)}.`,
      );
    this.declined = uri;
    return firstHop;
  }
}
