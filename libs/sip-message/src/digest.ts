import { createHash } from 'node:crypto';
import { parameters, quoted, splitOutside } from './fields';
import { type Header, newToken, pick, type Request, type Response } from './message';

export interface Credentials {
  user: string;
  password: string;
}

const HASHES = new Map([
  ['md5', 'md5'],
  ['sha-256', 'sha256'],
  ['sha-512-256', 'sha512-256'],
]);

function answer(
  challenge: string,
  { method, uri, body }: Request,
  { user, password }: Credentials,
  cnonce: string,
): string | undefined {
  if (!/^digest\s/i.test(challenge)) return undefined;
  const fields = parameters(splitOutside(challenge.slice('digest '.length), ','));
  const [realm, nonce, opaque] = ['realm', 'nonce', 'opaque'].map((name) => fields.get(name));
  const algorithm = fields.get('algorithm') ?? 'MD5';
  const hashName = HASHES.get(algorithm.toLowerCase().replace(/-sess$/, ''));
  if (!hashName || realm === undefined || !nonce) return undefined;

  const hash = (...parts: string[]): string =>
    createHash(hashName).update(parts.join(':'), 'latin1').digest('hex');
  const bytes = (text: string): string => Buffer.from(text).toString('latin1');
  const offered = splitOutside(fields.get('qop')?.toLowerCase() ?? '', ',');
  const qop = ['auth', 'auth-int'].find((name) => offered.includes(name));
  const count = '00000001';
  const secret = hash(bytes(user), realm, bytes(password));
  const a1 = /-sess$/i.test(algorithm) ? hash(secret, nonce, cnonce) : secret;
  const a2 = qop === 'auth-int' ? hash(method, uri, hash(body)) : hash(method, uri);
  const response = qop ? hash(a1, nonce, count, cnonce, qop, a2) : hash(a1, nonce, a2);
  const texts = { username: bytes(user), realm, nonce, uri, response, opaque, cnonce: qop && cnonce };
  return `Digest ${[
    ...Object.entries(texts).flatMap(([name, text]) => (text === undefined ? [] : `${name}=${quoted(text)}`)),
    `algorithm=${algorithm}`,
    ...(qop ? [`qop=${qop}`, `nc=${count}`] : []),
  ].join(', ')}`;
}

/** The header that answers a 401 or 407 (RFC 3261, 22; RFC 8760), if we know one of its schemes. */
export function authorise(
  request: Request,
  refusal: Response,
  credentials: Credentials,
  cnonce = newToken(),
): Header | undefined {
  const [asked, name] =
    refusal.status === 407
      ? ['proxy-authenticate', 'Proxy-Authorization']
      : ['www-authenticate', 'Authorization'];
  for (const [, challenge] of pick(refusal, asked)) {
    const value = answer(challenge, request, credentials, cnonce);
    if (value) return [name, value];
  }
  return undefined;
}
