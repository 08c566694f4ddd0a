import { parse } from 'cookie';
import type { CookieOptions } from 'express';

export const COOKIE = 'ecall_session';

/** Longer than an event, so that nobody is signed out at the bench. */
export const COOKIE_LIFETIME_MS = 14 * 24 * 3600 * 1000;

export const cookieSecret = (header: string | undefined): string | undefined => parse(header ?? '')[COOKIE];

export const cookieOptions = (secure: boolean): CookieOptions => ({
  httpOnly: true,
  sameSite: 'lax',
  secure,
  path: '/',
});
