import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import type { Actor } from '../../platform/http/actor';
import { Database } from '../../platform/database/database';
import { forbidden, unauthenticated } from '../../platform/http/refusal';
import { COOKIE, COOKIE_LIFETIME_MS, cookieOptions, cookieSecret } from '../../platform/http/cookie';
import { holderOf } from './auth.queries';
import { hashOf, newSecret, sameSecret } from './secrets';

export interface Presented {
  token?: string;
  cookies?: string;
  csrfToken?: string;
  /** A browser sends its cookie wherever a page tells it to, so a change needs the CSRF token as well. */
  changes: boolean;
}

const csrfTokenOf = (secret: string): string => hashOf(`csrf ${secret}`);

/** Sign-in cookies and API tokens. */
@Injectable()
export class Credentials {
  constructor(private readonly db: Database) {}

  async authenticate({ token, cookies, csrfToken, changes }: Presented): Promise<Actor> {
    const secret = token ?? cookieSecret(cookies);
    const holder = secret && (await holderOf(this.db, hashOf(secret), token ? 'token' : 'cookie'));
    if (!holder) {
      throw unauthenticated(token ? 'This API token is unknown or revoked.' : 'Sign in first.');
    }
    const expected = token ? null : csrfTokenOf(secret);
    if (changes && expected && !sameSecret(csrfToken ?? '', expected)) {
      throw forbidden('The x-csrf-token header is missing or wrong. GET /api/me gives its value.');
    }
    return { ...holder, csrfToken: expected };
  }

  /** Sets the cookie and gives its CSRF token. */
  async openCookie(userId: string, response: Response, secure: boolean): Promise<string> {
    const secret = newSecret();
    const expiresAt = new Date(Date.now() + COOKIE_LIFETIME_MS);
    await this.db.credential.deleteMany({ where: { userId, expiresAt: { lt: new Date() } } });
    await this.db.credential.create({
      data: { userId, kind: 'cookie', secretHash: hashOf(secret), expiresAt },
    });
    response.cookie(COOKIE, secret, { ...cookieOptions(secure), expires: expiresAt });
    return csrfTokenOf(secret);
  }
}
