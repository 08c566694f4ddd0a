import { plainAddress } from '#sip-message';
import { type HostPort, SIP_PORT } from '../address';
import { DialRefused, formatUri, parseAddress, parseTarget, sameServer, type Target } from './target';

/** Enough to keep a block of numbers within one country and network. */
const SHORTEST_PREFIX = 6;

interface Rule extends Target {
  /** `user` is only the beginning. */
  open: boolean;
}

function parseRule(entry: string): Rule {
  const text = entry.trim();
  const closed = text.replace(/\*(?=@|$)/, '');
  if (closed === text) return { ...parseTarget(text), open: false };
  const { user, server } = parseAddress(closed);
  if (!server && !new RegExp(`^\\+\\d{${SHORTEST_PREFIX},}$`).test(user))
    throw new DialRefused(
      `"${text}" is too wide: give + and at least ${SHORTEST_PREFIX} digits before the *.`,
    );
  return { user, server, open: true };
}

/** Checks an entry of an allow-list, and returns it in its plain spelling. */
export function normaliseAllowed(entry: string): string {
  const { user, server, open } = parseRule(entry);
  const pattern = open ? `${user}*` : user;
  return server ? formatUri(pattern, server) : pattern;
}

/** An entry is a number or a SIP URI; a `*` may end its number or user part. */
export function isAllowed(entries: readonly string[], target: Target): boolean {
  return entries.map(parseRule).some(({ user, server, open }) => {
    const there = server && target.server ? sameServer(server, target.server) : !server && !target.server;
    return there && (open ? target.user.startsWith(user) : target.user === user);
  });
}

/** The hosts and ports of a list's SIP URIs. */
export const allowedPlaces = (entries: readonly string[]): HostPort[] =>
  entries
    .map(parseRule)
    .flatMap(({ server }) =>
      server ? [{ host: plainAddress(server.host), port: server.port ?? SIP_PORT }] : [],
    );
