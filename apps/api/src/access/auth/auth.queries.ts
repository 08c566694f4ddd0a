import { type CredentialKind, Prisma } from '../../generated/client';
import { prepared } from '../../platform/database/common.queries';
import type { Database, Tx } from '../../platform/database/database';
import type { Actor } from '../../platform/http/actor';

/** Every request asks this. */
export async function holderOf(
  db: Database,
  secretHash: string,
  kind: CredentialKind,
): Promise<Omit<Actor, 'csrfToken'> | undefined> {
  const rows = await prepared<Omit<Actor, 'csrfToken'>>(
    db,
    Prisma.sql`
    SELECT u.id AS "userId", u.name, u.admin, c.id AS "credentialId",
      (SELECT coalesce(json_agg(m), '[]') FROM "Membership" m WHERE m."userId" = u.id) AS memberships
    FROM "Credential" c JOIN "User" u ON u.id = c."userId"
    WHERE c."secretHash" = ${secretHash} AND c.kind = ${kind}::"CredentialKind"
      AND (c."expiresAt" IS NULL OR c."expiresAt" > now())`,
  );
  return rows.at(0);
}

/** Counts one more try in the key's window, and gives the tries so far and the seconds that are left. */
export async function countTry(
  tx: Tx,
  key: string,
  windowSeconds: number,
): Promise<{ count: number; seconds: number }> {
  const [row] = await tx.$queryRaw<{ count: number; seconds: number }[]>`
    INSERT INTO "Throttle" AS t VALUES (${key}, 1, now() + make_interval(secs => ${windowSeconds}))
    ON CONFLICT (key) DO UPDATE SET
      count = CASE WHEN t."resetAt" < now() THEN 1 ELSE t.count + 1 END,
      "resetAt" = CASE WHEN t."resetAt" < now() THEN excluded."resetAt" ELSE t."resetAt" END
    RETURNING count, extract(epoch FROM "resetAt" - now())::float AS seconds`;
  return row;
}
