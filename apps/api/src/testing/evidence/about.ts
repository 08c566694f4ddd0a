import type { Technology } from '#contract';
import type { Author } from '../../platform/http/actor';
import { findTest } from '#catalog';
import type { Tx } from '../../platform/database/database';
import { catalogSetOf } from '../../setup/catalogs/stored-catalogs';
import { checkedTechnologies } from '../../setup/catalogs/technologies';
import type { SessionInChange } from '../sessions/session-changes';

export interface About {
  technology?: Technology;
  testId?: string;
}

/** Where in a session a note belongs: with something that the catalogues have, or that has run here. */
export async function placeIn(
  tx: Tx,
  { id: sessionId, catalogUses }: SessionInChange,
  { technology, testId }: About,
): Promise<{ sessionId: string; technology: Technology | null; testId: string | null }> {
  if ((technology ?? testId) && !(await tx.run.findFirst({ where: { sessionId, technology, testId } }))) {
    const catalogs = await catalogSetOf(tx, catalogUses);
    if (technology) checkedTechnologies([technology], catalogs.technologies);
    if (testId) findTest(catalogs.combined, testId);
  }
  return { sessionId, technology: technology ?? null, testId: testId ?? null };
}

export const signedBy = ({ name, companyId }: Author): { author: string; companyId: string | null } => ({
  author: name,
  companyId,
});
