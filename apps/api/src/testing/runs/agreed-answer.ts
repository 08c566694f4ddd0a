import type { RunView } from '#contract';
import { audit } from '../../access/audit/audit';
import type { Tx } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import type { In } from '../../platform/http/route';
import type { Change, SessionInChange } from '../sessions/session-changes';
import { type RunWithLog, storedRunView } from './run-view';

/** Notes that a second person gave the answer that the log has. Their own words, if any, become a comment. */
export async function noteAgreement(
  tx: Tx,
  session: SessionInChange,
  { member, sessionId, technology, testId, body }: In<'recordResult'>,
  run: RunWithLog,
): Promise<Change<RunView>> {
  const { key, action, comment } = body;
  const result = await storedRunView(tx, run);
  const noted = { sessionId, action: 'run.agreed', detail: { path: ['key'], equals: key } };
  if (await tx.auditEntry.findFirst({ where: noted })) return { result };

  const detail = { technology, testId, ...body };
  const words = [action.type === 'close' && action.reason, comment].filter(Boolean).join('\n');
  if (!words) {
    await audit(tx, member, 'run.agreed', detail, session);
    return { result };
  }
  checkQuota('comments in a session', await tx.comment.count({ where: { sessionId } }));
  const about = action.type === 'step' ? `Step ${action.step}: ` : '';
  const by = { author: member.name, companyId: member.companyId };
  await tx.comment.createMany({
    data: { sessionId, technology, testId, key, text: about + words, ...by },
    skipDuplicates: true,
  });
  return { result, action: 'run.agreed', detail };
}
