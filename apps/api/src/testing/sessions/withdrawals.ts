import type { Consent, Ruling, Withdrawal } from '#contract';
import { audit } from '../../access/audit/audit';
import { Prisma, type ReviewState } from '../../generated/client';
import { json, type Tx } from '../../platform/database/database';
import type { Author } from '../../platform/http/actor';
import { Refusal } from '../../platform/http/refusal';
import type { SessionInChange } from './session-changes.queries';

/** @param withdrawn A session's column of that name. */
export const withdrawalsOf = (withdrawn: unknown): Withdrawal[] => (withdrawn as Withdrawal[] | null) ?? [];

export const storedWithdrawals = (withdrawals: Withdrawal[]): Prisma.InputJsonValue | typeof Prisma.DbNull =>
  withdrawals.length > 0 ? json(withdrawals) : Prisma.DbNull;

/** An approval, or with no company the ruling. */
interface Standing {
  companyId: string | null;
  name: string;
  at: string;
}

async function standingIn(tx: Tx, sessionId: string): Promise<Standing[]> {
  const session = await tx.session.findUniqueOrThrow({
    where: { id: sessionId },
    select: { ruling: true, approvals: { where: { decision: 'approved' }, orderBy: { at: 'asc' } } },
  });
  const companies = await tx.company.findMany({
    where: { id: { in: session.approvals.map(({ companyId }) => companyId) } },
  });
  const ruling = session.ruling as Ruling | null;
  return [
    ...session.approvals.map(({ companyId, at }) => ({
      companyId,
      name: `the approval of ${companies.find(({ id }) => id === companyId)?.name ?? 'a company'}`,
      at: at.toISOString(),
    })),
    ...(ruling ? [{ companyId: null, name: "the organiser's ruling", at: ruling.at }] : []),
  ];
}

function refuseUnlessAllowed(standing: Standing[], { mayWithdraw }: Consent): void {
  if (mayWithdraw === undefined || standing.length === 0) return;
  const newest = Math.max(...standing.map(({ at }) => Date.parse(at)));
  if (mayWithdraw !== 'none' && newest <= Date.parse(mayWithdraw)) return;
  throw new Refusal(409, {
    code: 'would-withdraw',
    message: `This change would withdraw ${new Intl.ListFormat('en-GB').format(standing.map(({ name }) => name))}.`,
    problems: [],
    current: new Date(newest).toISOString(),
  });
}

/** For a request whose change comes later, as a job's does. `SessionChanges.apply` checks its own. */
export async function checkConsent(tx: Tx, sessionId: string, consent: Consent): Promise<void> {
  if (consent.mayWithdraw) refuseUnlessAllowed(await standingIn(tx, sessionId), consent);
}

/** A dispute stands until its company approves or the organiser rules on the results as they now are. */
export async function withdrawApprovals(
  tx: Tx,
  author: Author,
  session: SessionInChange,
  action: string,
  consent: Consent,
): Promise<ReviewState> {
  if (!session.frozen) return session.review;
  const sessionId = session.id;
  const standing = await standingIn(tx, sessionId);
  refuseUnlessAllowed(standing, consent);
  const { count } = await tx.approval.deleteMany({ where: { sessionId, decision: 'approved' } });
  const companies = standing.flatMap(({ companyId }) => companyId ?? []);
  await audit(
    tx,
    author,
    'approvals.withdrawn',
    { approvals: count, ruling: session.ruled, companies },
    session,
  );

  const at = new Date().toISOString();
  const lost = standing.map(({ companyId }) => ({ of: companyId, author: author.name, action, at }));
  const review = (await tx.approval.findFirst({ where: { sessionId } })) ? 'disputed' : 'open';
  await tx.session.update({
    where: { id: sessionId },
    data: {
      review,
      frozen: Prisma.DbNull,
      ruling: Prisma.DbNull,
      withdrawn: storedWithdrawals([...withdrawalsOf(session.withdrawn), ...lost]),
    },
  });
  return review;
}
