import { Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import { audit } from '../audit/audit';
import { Config } from '../../platform/config';
import { Database, type Tx } from '../../platform/database/database';
import type { Company, Event, Link, User } from '../../generated/client';
import { conflict, gone, unauthenticated } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { AccountsService } from './accounts.service';
import { mayReset } from './link-issuer';
import { Passwords } from './passwords';
import { hashOf } from './secrets';

const spent = (): Error => gone('This link has been used, has expired or was revoked. Ask for a new one.');

/** What happens when someone opens a set-up, invitation or reset link. */
@Injectable()
export class LinksService {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly accounts: AccountsService,
    private readonly passwords: Passwords,
    private readonly live: Live,
  ) {}

  async read({ body }: In<'readLink'>): Out<'readLink'> {
    const { link, account } = await this.find(body.secret);
    return {
      ...link,
      accountExists: account !== null,
      event: link.event?.name ?? null,
      company: link.company?.name ?? null,
    };
  }

  async use({ body, request, response }: In<'useLink'>): Out<'useLink'> {
    const { link, account } = await this.find(body.secret);
    // Whoever made an invitation has seen its link, so the link alone must not open an existing account.
    if (
      link.kind === 'invitation' &&
      account &&
      !(await this.passwords.matches(account, body.password, request.ip))
    ) {
      throw unauthenticated(`${account.email} already has an account. Give its password.`);
    }
    const passwordHash = await this.passwords.hash(body.password);

    const user = await this.db.$transaction(async (tx) => {
      const used = await tx.link.deleteMany({
        where: link.kind === 'setup' ? { kind: 'setup' } : { id: link.id },
      });
      if (used.count === 0) throw spent();
      if (link.kind === 'reset') return this.reset(tx, link, passwordHash);
      const joiner = account ?? (await this.createAccount(tx, link, body, passwordHash));
      if (link.kind === 'invitation') await this.join(tx, link, joiner);
      return joiner;
    });
    if (link.kind === 'reset') this.live.disconnectUser(user.id);
    return this.accounts.enter(user.id, response);
  }

  private async find(
    secret: string,
  ): Promise<{ link: Link & { event: Event | null; company: Company | null }; account: User | null }> {
    const link = await this.db.link.findUnique({
      where: { secretHash: hashOf(secret) },
      include: { event: true, company: true },
    });
    if (!link || link.expiresAt < new Date()) throw spent();
    return {
      link,
      account: link.email ? await this.db.user.findUnique({ where: { email: link.email } }) : null,
    };
  }

  private async createAccount(
    tx: Tx,
    link: Link,
    body: In<'useLink'>['body'],
    passwordHash: string,
  ): Promise<User> {
    const email = link.email ?? body.email;
    if (!email) throw new InputError('Give your email address.');
    if (!body.name) throw new InputError('Give your name.');
    const user = await tx.user.create({
      data: { email, name: body.name, passwordHash, admin: link.kind === 'setup', demo: this.config.demo },
    });
    await audit(tx, { userId: user.id, name: user.name }, 'account.created', { email, admin: user.admin });
    return user;
  }

  private async join(tx: Tx, { eventId, role, companyId }: Link, user: User): Promise<void> {
    if (!eventId || !role) throw spent();
    if (await tx.membership.findUnique({ where: { userId_eventId: { userId: user.id, eventId } } })) {
      throw conflict('You are in this event already. An organiser can change your role.');
    }
    await tx.membership.create({ data: { userId: user.id, eventId, role, companyId } });
    await audit(tx, { userId: user.id, name: user.name, eventId }, 'member.joined', {
      email: user.email,
      role,
      companyId,
    });
  }

  private async reset(tx: Tx, link: Link, passwordHash: string): Promise<User> {
    const user = await tx.user.update({ where: { email: link.email ?? '' }, data: { passwordHash } });
    // The person may have joined another event since the link was made.
    const issuer = link.issuerId && (await tx.user.findUniqueOrThrow({ where: { id: link.issuerId } }));
    if (issuer && !(await mayReset(tx, { userId: issuer.id, admin: issuer.admin }, user))) throw spent();
    await tx.credential.deleteMany({ where: { userId: user.id } });
    await audit(tx, { userId: user.id, name: user.name }, 'password.reset');
    return user;
  }
}
