import type { Member } from '../../platform/http/actor';
import { forbidden } from '../../platform/http/refusal';

export interface Withdrawal {
  withdrawnAt: Date;
  withdrawnBy: string;
  withdrawalReason: string | null;
}

/** For a list, which leaves out what is withdrawn unless it is asked for `all`. */
export const standingUnless = (all?: boolean): { withdrawnAt?: null } => (all ? {} : { withdrawnAt: null });

/** A note is its company's, as an approval is, so a colleague may withdraw it. The organisers count as one company. */
export function withdrawalBy(
  member: Member,
  note: { author: string; companyId: string | null },
  reason?: string,
): Withdrawal {
  if (note.companyId !== member.companyId)
    throw forbidden(
      `Only ${note.author} or a colleague of theirs can withdraw this. Add a comment if you disagree.`,
    );
  return { withdrawnAt: new Date(), withdrawnBy: member.name, withdrawalReason: reason ?? null };
}
