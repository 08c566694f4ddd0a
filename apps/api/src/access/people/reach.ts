import type { EventRole } from '#contract';
import { InputError } from '#errors';
import type { Member } from '../../platform/http/actor';
import type { Tx } from '../../platform/database/database';
import { forbidden, notFound } from '../../platform/http/refusal';

/** Selects the people and invitations that a member deals with: the event's for an organiser, else the company's. */
export function reachOf({ eventId, role, companyId }: Member): { eventId: string; companyId?: string } {
  if (role === 'organiser') return { eventId };
  if (!companyId) throw forbidden('This is for organisers and vendors.');
  return { eventId, companyId };
}

/** A role and company that this manager may give to someone. */
export async function grantable(
  tx: Tx,
  manager: Member,
  { role, companyId }: { role: EventRole; companyId?: string | null },
): Promise<{ role: EventRole; companyId: string | null }> {
  const inCompany = role === 'company_admin' || role === 'tester';
  if (manager.role !== 'organiser') {
    if (inCompany && (companyId ?? manager.companyId) === manager.companyId)
      return { role, companyId: manager.companyId };
    throw forbidden('A company admin can only make testers and admins of their own company.');
  }
  if (!inCompany) return { role, companyId: null };
  if (!companyId) throw new InputError('A tester or company admin needs a company.');
  if (!(await tx.company.findFirst({ where: { id: companyId, eventId: manager.eventId } })))
    throw notFound('company');
  return { role, companyId };
}
