import type { ReadableStream as NodeStream } from 'node:stream/web';
import { InputError, messageOf } from '#errors';
import { oneLine, readCertificates } from './certificates';
import { isTrustedStamp, MAX_TOKEN_BYTES, readTimeStamp } from './time-stamp';

/** An RFC 3161 time-stamping authority. */
export interface TimeStampAuthority {
  /** A user and password in it are sent as HTTP basic authentication. */
  url: string;
  /** PEM or DER. Given these, a stamp that does not lead to one of them is refused. */
  certificates?: string | Uint8Array;
  /** Left out, 15. */
  timeoutSeconds?: number;
}

/** The authority gave no usable time stamp, and so nothing was signed. */
export class TimeStampFailure extends InputError {}

/** A checked token for `signature`, of which the authority sees only a hash. */
export async function requestTimeStamp(
  authority: TimeStampAuthority,
  signature: Uint8Array,
  digest: Uint8Array,
  hash: 'SHA-256' | 'SHA-384',
): Promise<Uint8Array> {
  const { HttpTimestampAuthority } = await import('@libpdf/core');
  const { url, certificates, timeoutSeconds = 15 } = authority;
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  // The library's own limit ends with the headers, and its messages lose the cause.
  let cause: string | undefined;
  const send = (_: unknown, init?: RequestInit): Promise<Response> =>
    post(url, { ...init, signal }).catch((error: unknown) => {
      cause = signal.aborted ? `It did not answer within ${timeoutSeconds} s` : messageOf(error);
      return new Response(null, { status: 502 });
    });
  try {
    const token = await new HttpTimestampAuthority(url, { fetch: send }).timestamp(digest, hash);
    const stamp = readTimeStamp(token, signature);
    if (certificates && !isTrustedStamp(stamp, readCertificates(certificates)))
      throw new Error('Its certificate is not one of those that were named as trusted');
    return token;
  } catch (error) {
    const why = oneLine(cause ?? messageOf(error)).replace(/\.?$/, '.');
    // The host alone: the rest of the address may be a secret.
    throw new TimeStampFailure(
      `The time-stamping authority at ${new URL(url).host} gave no time stamp, so nothing was signed. ${why}`,
    );
  }
}

async function post(address: string, init: RequestInit): Promise<Response> {
  const url = new URL(address);
  const headers = new Headers(init.headers);
  if (url.username || url.password) {
    const account = decodeURIComponent(`${url.username}:${url.password}`);
    headers.set('authorization', `Basic ${Buffer.from(account).toString('base64')}`);
    url.username = url.password = '';
  }
  const response = await fetch(url, { ...init, headers, redirect: 'manual' }).catch((error: Error) => {
    const { code } = (error.cause ?? {}) as NodeJS.ErrnoException;
    throw new Error(`It cannot be reached (${code ?? messageOf(error.cause ?? error)})`);
  });
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`It answered with HTTP status ${response.status}`);
  }
  let reply = Buffer.alloc(0);
  const body = response.body as NodeStream<Uint8Array> | null;
  for await (const chunk of body ?? []) {
    reply = Buffer.concat([reply, chunk]);
    if (reply.length > MAX_TOKEN_BYTES)
      throw new Error(`Its answer is larger than ${MAX_TOKEN_BYTES / 1024} KiB`);
  }
  return new Response(reply);
}
