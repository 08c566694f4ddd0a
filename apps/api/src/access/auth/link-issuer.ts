import { Injectable } from '@nestjs/common';
import type { Actor } from '../../platform/http/actor';
import { Config } from '../../platform/config';
import { Database, type Tx } from '../../platform/database/database';
import type { Link, LinkKind, Prisma, User } from '../../generated/client';
import type { Out } from '../../platform/http/route';
import { Mailer } from './mailer';
import { hashOf, newSecret } from './secrets';

const LIFETIME_HOURS: Record<LinkKind, number> = { setup: 24, invitation: 14 * 24, reset: 24 };

type LinkData = Omit<Prisma.LinkUncheckedCreateInput, 'secretHash' | 'expiresAt'>;

/** An account spans events, so only someone who organises all of them, or the administrator, may take it over. */
export async function mayReset(
  tx: Tx,
  issuer: Pick<Actor, 'userId' | 'admin'>,
  target: User,
): Promise<boolean> {
  if (issuer.admin) return true;
  const elsewhere = await tx.membership.count({
    where: {
      userId: target.id,
      event: { memberships: { none: { userId: issuer.userId, role: 'organiser' } } },
    },
  });
  return !target.admin && elsewhere === 0;
}

@Injectable()
export class LinkIssuer {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly mailer: Mailer,
  ) {}

  /** A link to create the first account, or nothing once there is one. */
  async setup(): Promise<string | undefined> {
    if (await this.db.user.findFirst({ where: { admin: true } })) return undefined;
    return (await this.issue({ kind: 'setup' })).url;
  }

  async invitation(data: Omit<LinkData, 'kind'> & { email: string }, eventName: string): Out<'invite'> {
    await this.db.link.deleteMany({
      where: { kind: 'invitation', email: data.email, eventId: data.eventId, companyId: data.companyId },
    });
    const link = await this.issue({ ...data, kind: 'invitation' });
    return {
      ...link,
      mail: await this.mail(
        link,
        `Invitation to ${eventName}`,
        `You are invited to ${eventName}. To join, open:`,
      ),
    };
  }

  /** @param issuerId Absent where the operator asks on the command line. */
  async reset(email: string, issuerId?: string): Out<'issuePasswordReset'> {
    await this.db.link.deleteMany({ where: { kind: 'reset', email } });
    const link = await this.issue({ kind: 'reset', email, issuerId });
    return {
      ...link,
      mail: await this.mail(link, 'Your ecall-interop password', 'To choose a new password, open:'),
    };
  }

  private async issue(data: LinkData): Promise<Link & { url: string }> {
    const secret = newSecret();
    const expiresAt = new Date(Date.now() + LIFETIME_HOURS[data.kind] * 3600_000);
    const link = await this.db.link.create({ data: { ...data, secretHash: hashOf(secret), expiresAt } });
    // A fragment is never sent to a server, so it stays out of proxies' logs.
    return { ...link, url: `${this.config.publicUrl}/link#${secret}` };
  }

  private mail(link: Link & { url: string }, subject: string, lead: string): ReturnType<Mailer['send']> {
    const text = `${lead}\n\n${link.url}\n\nThe link works once, until ${link.expiresAt.toUTCString()}.\n`;
    return this.mailer.send(link.email ?? '', subject, text);
  }
}
