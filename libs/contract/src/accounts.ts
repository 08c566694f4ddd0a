import { z } from 'zod';
import { email, id, instant, name } from './fields';
import { defineRoutes } from './route';

export const eventRole = z.enum(['organiser', 'company_admin', 'tester', 'observer']);
export type EventRole = z.infer<typeof eventRole>;

const newPassword = z.string().min(10, 'Use at least 10 characters').max(200);
const password = z.string().min(1).max(200);
const linkSecret = z.string().min(1).max(100);

export const me = z.object({
  id,
  email: z.string(),
  name: z.string(),
  admin: z.boolean(),
  /** Send it as `x-csrf-token` with every change. Null for an API token, which needs none. */
  csrfToken: z.string().nullable(),
  memberships: z.array(
    z.object({
      role: eventRole,
      event: z.object({ id, name: z.string() }),
      company: z.object({ id, name: z.string() }).nullable(),
    }),
  ),
});
export type Me = z.infer<typeof me>;

export const issuedLink = z.object({
  id,
  /** Shown once: only a hash of its secret is stored. */
  url: z.string(),
  expiresAt: instant,
  mail: z.enum(['sent', 'failed', 'off']),
});

const apiToken = z.object({ id, name: z.string(), createdAt: instant });

export const accountRoutes = defineRoutes({
  signIn: {
    method: 'POST',
    path: '/api/auth/sign-in',
    summary: 'Sign in and get a cookie',
    body: z.object({ email, password }),
    response: me,
  },
  signOut: { method: 'POST', path: '/api/auth/sign-out', summary: 'End this sign-in' },
  readLink: {
    method: 'POST',
    path: '/api/auth/links/read',
    summary: 'Tell what a set-up, invitation or reset link is for, without using it',
    body: z.object({ secret: linkSecret }),
    response: z.object({
      kind: z.enum(['setup', 'invitation', 'reset']),
      email: z.string().nullable(),
      /** An invitation to an existing account takes that account's password. */
      accountExists: z.boolean(),
      event: z.string().nullable(),
      company: z.string().nullable(),
      role: eventRole.nullable(),
    }),
  },
  useLink: {
    method: 'POST',
    path: '/api/auth/links/use',
    summary: 'Use a link and sign in. Set-up needs an email address, and a new account a name',
    body: z.object({
      secret: linkSecret,
      password: newPassword,
      name: name.optional(),
      email: email.optional(),
    }),
    response: me,
  },
  getMe: { method: 'GET', path: '/api/me', summary: 'Who I am, and my role in each event', response: me },
  changePassword: {
    method: 'PUT',
    path: '/api/me/password',
    summary: 'Change my password and end my other sign-ins',
    body: z.object({ current: password, password: newPassword }),
  },
  listTokens: {
    method: 'GET',
    path: '/api/me/tokens',
    summary: 'My API tokens',
    response: z.array(apiToken),
  },
  createToken: {
    method: 'POST',
    path: '/api/me/tokens',
    summary: 'Make an API token that acts as me. Its secret is shown once',
    body: z.object({ name }),
    response: apiToken.extend({ secret: z.string() }),
  },
  revokeToken: { method: 'DELETE', path: '/api/me/tokens/:tokenId', summary: 'Revoke an API token' },
});
