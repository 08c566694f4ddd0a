import { Injectable } from '@nestjs/common';
import type { Member } from '../../platform/http/actor';
import { audit } from '../audit/audit';
import { LinkIssuer, mayReset } from '../auth/link-issuer';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, pageArgs, pageOf, type Tx } from '../../platform/database/database';
import type { Membership, User } from '../../generated/client';
import { conflict, forbidden, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { grantable, reachOf } from './reach';

const WITH_NAMES = { user: true, company: true };

async function find(tx: Tx, manager: Member, userId: string): Promise<Membership & { user: User }> {
  const found = await tx.membership.findFirst({
    where: { ...reachOf(manager), userId },
    include: { user: true },
  });
  if (!found) throw notFound('member');
  return found;
}

@Injectable()
export class MembersService {
  constructor(
    private readonly db: Database,
    private readonly links: LinkIssuer,
    private readonly live: Live,
  ) {}

  list({ member, query }: In<'listMembers'>): Out<'listMembers'> {
    const where = reachOf(member);
    const orderBy = [{ user: { name: 'asc' as const } }, { userId: 'asc' as const }];
    return pageOf(
      this.db.membership.findMany({ where, include: WITH_NAMES, orderBy, ...pageArgs(query) }),
      this.db.membership.count({ where }),
    );
  }

  changeRole({ member, eventId, userId, body }: In<'changeRole'>): Out<'changeRole'> {
    return this.alter(member, userId, async (tx, person) => {
      const data = await grantable(tx, member, {
        role: body.role,
        companyId: body.companyId ?? person.companyId,
      });
      await audit(tx, member, 'member.changed', { email: person.user.email, ...data });
      return tx.membership.update({
        where: { userId_eventId: { userId, eventId } },
        data,
        include: WITH_NAMES,
      });
    });
  }

  remove({ member, eventId, userId }: In<'removeMember'>): Out<'removeMember'> {
    return this.alter(member, userId, async (tx, person) => {
      await tx.membership.delete({ where: { userId_eventId: { userId, eventId } } });
      await audit(tx, member, 'member.removed', { email: person.user.email });
    });
  }

  async issueReset({ member, userId }: In<'issuePasswordReset'>): Out<'issuePasswordReset'> {
    const { user } = await find(this.db, member, userId);
    if (!(await mayReset(this.db, member, user))) {
      throw forbidden(
        "This account reaches beyond the events that you organise. Ask the installation's administrator.",
      );
    }
    await audit(this.db, member, 'password.reset-issued', { email: user.email });
    return this.links.reset(user.email, member.userId);
  }

  /** Takes back what the person's old role gave them: open sockets, and links that they made and so have seen. */
  private async alter<Result>(
    manager: Member,
    userId: string,
    change: (tx: Tx, person: Membership & { user: User }) => Promise<Result>,
  ): Promise<Result> {
    const { eventId } = manager;
    const result = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const person = await find(tx, manager, userId);
      const changed = await change(tx, person);
      if (!(await tx.membership.findFirst({ where: { eventId, role: 'organiser' } })))
        throw conflict('An event needs at least one organiser.');
      await tx.link.deleteMany({
        where: { eventId, OR: [{ issuerId: userId }, { email: person.user.email }] },
      });
      return changed;
    });
    this.live.disconnectUser(userId);
    return result;
  }
}
