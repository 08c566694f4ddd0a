import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database';
import { tooMany } from '../../platform/http/refusal';
import { countTry } from './auth.queries';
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
    const { count, seconds } = await countTry(this.db, key, WINDOW_SECONDS);
    if (count > max)
      throw tooMany(`Too many wrong passwords. Try again in ${Math.ceil(seconds / 60)} minutes.`, seconds);
  }
}
