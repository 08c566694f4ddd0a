import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database';
import { tooMany } from '../../platform/http/refusal';
import { hashOf } from './secrets';

const WINDOW_SECONDS = 15 * 60;

/** Limits wrong passwords. A whole hall shares one address, and a rival must not easily lock someone out. */
@Injectable()
export class SignInThrottle {
  constructor(private readonly db: Database) {}

  /** Counts the try before `check` runs, so that parallel guesses count too, and takes it back if it was right. */
  async attempt(email: string, address: string, check: () => Promise<boolean>): Promise<boolean> {
    const limits = [
      { key: hashOf(`${email} at ${address}`), max: 10 },
      { key: hashOf(`address ${address}`), max: 300 },
      { key: hashOf(`account ${email}`), max: 100 },
    ];
    for (const { key, max } of limits) await this.count(key, max);
    if (!(await check())) return false;
    await this.db.throttle.updateMany({
      where: { key: { in: limits.map(({ key }) => key) } },
      data: { count: { decrement: 1 } },
    });
    await this.db.throttle.deleteMany({
      where: { OR: [{ key: limits[0].key }, { resetAt: { lt: new Date() } }] },
    });
    return true;
  }

  private async count(key: string, max: number): Promise<void> {
    const [{ count, seconds }] = await this.db.$queryRaw<{ count: number; seconds: number }[]>`
      INSERT INTO "Throttle" AS t VALUES (${key}, 1, now() + make_interval(secs => ${WINDOW_SECONDS}))
      ON CONFLICT (key) DO UPDATE SET
        count = CASE WHEN t."resetAt" < now() THEN 1 ELSE t.count + 1 END,
        "resetAt" = CASE WHEN t."resetAt" < now() THEN excluded."resetAt" ELSE t."resetAt" END
      RETURNING count, extract(epoch FROM "resetAt" - now())::float AS seconds`;
    if (count > max)
      throw tooMany(`Too many wrong passwords. Try again in ${Math.ceil(seconds / 60)} minutes.`, seconds);
  }
}
