import { MIB } from '#contract';
import type { Tx } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';

const USUAL_QUOTA_MIB = 2048;

/** About what a call's row takes, with its indexes. */
export const BYTES_PER_CALL = 400;

/** The bytes of files and imported calls that count for these companies, by company or by session. */
export async function bytesUsed(
  tx: Tx,
  companyIds: string[],
  by: 'company' | 'session' = 'company',
): Promise<Map<string, number>> {
  const files = await tx.attachment.groupBy({
    by: ['chargedTo', 'sessionId'],
    where: { chargedTo: { in: companyIds } },
    _sum: { storedSize: true },
  });
  const logs = await tx.callImport.groupBy({
    by: ['companyId', 'sessionId'],
    where: { companyId: { in: companyIds } },
    _sum: { added: true },
  });
  const used = new Map<string, number>();
  const add = (companyId: string | null, sessionId: string, bytes: number): void => {
    const key = by === 'session' ? sessionId : (companyId ?? '');
    used.set(key, (used.get(key) ?? 0) + bytes);
  };
  for (const { chargedTo, sessionId, _sum } of files) add(chargedTo, sessionId, _sum.storedSize ?? 0);
  for (const { companyId, sessionId, _sum } of logs)
    add(companyId, sessionId, (_sum.added ?? 0) * BYTES_PER_CALL);
  return used;
}

/** Gives each of these companies' use and quota, in bytes. */
export async function storageOf(
  tx: Tx,
  companyIds: string[],
): Promise<(companyId: string) => { used: number; quota: number }> {
  const used = await bytesUsed(tx, companyIds);
  const rows = await tx.storageQuota.findMany({ where: { companyId: { in: companyIds } } });
  const quotas = new Map(rows.map(({ companyId, mebibytes }) => [companyId, mebibytes]));
  return (id) => ({ used: used.get(id) ?? 0, quota: (quotas.get(id) ?? USUAL_QUOTA_MIB) * MIB });
}

const inMib = (bytes: number): string =>
  `${(bytes / MIB).toLocaleString('en', { maximumFractionDigits: 1 })} MiB`;

/** Refuses if `bytes` more would not fit into the company's quota or, without any, if it is used up. Organisers have none. */
export async function checkRoom(tx: Tx, companyId: string | null, bytes = 1): Promise<void> {
  if (!companyId) return;
  const { used, quota } = (await storageOf(tx, [companyId]))(companyId);
  if (used + bytes <= quota) return;
  const needed = used < quota ? `, and this needs ${inMib(Math.max(bytes, MIB / 10))}` : '';
  const message =
    `Your company has used ${inMib(used)} of its ${inMib(quota)} of storage${needed}. ` +
    'Delete practice sessions on the Devices page, or ask an organiser for more.';
  throw new Refusal(409, { code: 'quota', message, problems: [] });
}
