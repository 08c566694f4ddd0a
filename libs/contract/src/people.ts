import { z } from 'zod';
import { eventRole, issuedLink } from './accounts';
import { email, id, instant, name, page, paging } from './fields';
import { defineRoutes } from './route';

export const company = z.object({ id, name: z.string() });
export type Company = z.infer<typeof company>;

export const member = z.object({
  role: eventRole,
  user: z.object({ id, name: z.string(), email: z.string() }),
  company: company.nullable(),
});
export type Member = z.infer<typeof member>;

export const peopleRoutes = defineRoutes({
  listCompanies: {
    method: 'GET',
    path: '/api/events/:eventId/companies',
    summary: "The event's companies",
    query: paging,
    response: page(company),
  },
  createCompany: {
    method: 'POST',
    path: '/api/events/:eventId/companies',
    summary: 'Add a company',
    body: z.object({ name }),
    response: company,
  },
  renameCompany: {
    method: 'PATCH',
    path: '/api/companies/:companyId',
    summary: 'Rename a company',
    body: z.object({ name }),
    response: company,
  },
  deleteCompany: {
    method: 'DELETE',
    path: '/api/companies/:companyId',
    summary: 'Remove a company that has no devices',
  },
  listMembers: {
    method: 'GET',
    path: '/api/events/:eventId/members',
    summary: 'The people of my company or, for an organiser, of the event',
    query: paging,
    response: page(member),
  },
  changeRole: {
    method: 'PATCH',
    path: '/api/events/:eventId/members/:userId',
    summary: "Change a person's role",
    body: z.object({ role: eventRole, companyId: id.optional() }),
    response: member,
  },
  removeMember: {
    method: 'DELETE',
    path: '/api/events/:eventId/members/:userId',
    summary: 'Remove a person from the event and end their open sockets',
  },
  issuePasswordReset: {
    method: 'POST',
    path: '/api/events/:eventId/members/:userId/password-reset',
    summary: 'Make a password reset link for a person',
    response: issuedLink,
  },
  invite: {
    method: 'POST',
    path: '/api/events/:eventId/invitations',
    summary: 'Invite a person. A company admin invites to their own company',
    body: z.object({ email, role: eventRole, companyId: id.optional() }),
    response: issuedLink,
  },
  listInvitations: {
    method: 'GET',
    path: '/api/events/:eventId/invitations',
    summary: 'Invitations not yet used',
    query: paging,
    response: page(
      z.object({
        id,
        email: z.string().nullable(),
        role: eventRole.nullable(),
        company: company.nullable(),
        expiresAt: instant,
      }),
    ),
  },
  revokeInvitation: {
    method: 'DELETE',
    path: '/api/events/:eventId/invitations/:invitationId',
    summary: 'Revoke an invitation',
  },
});
