import { Injectable } from '@nestjs/common';
import { audit } from '../audit/audit';
import { LinkIssuer } from '../auth/link-issuer';
import { Database, pageArgs, pageOf } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { grantable, reachOf } from './reach';

@Injectable()
export class InvitationsService {
  constructor(
    private readonly db: Database,
    private readonly links: LinkIssuer,
  ) {}

  async invite({ member, eventId, body }: In<'invite'>): Out<'invite'> {
    const { email } = body;
    const grant = await grantable(this.db, member, body);
    if (await this.db.membership.findFirst({ where: { ...reachOf(member), user: { email } } })) {
      throw conflict(`${email} is in this event already.`);
    }
    const others = { eventId, companyId: grant.companyId ?? null, email: { not: email } };
    checkQuota('open invitations to a company, or outside any', await this.db.link.count({ where: others }));
    const event = await this.db.event.findUniqueOrThrow({ where: { id: eventId } });
    await audit(this.db, member, 'member.invited', { email, ...grant });
    return this.links.invitation({ email, eventId, ...grant, issuerId: member.userId }, event.name);
  }

  list({ member, query }: In<'listInvitations'>): Out<'listInvitations'> {
    const where = reachOf(member);
    const links = this.db.link.findMany({
      where,
      include: { company: true },
      orderBy: { id: 'asc' },
      ...pageArgs(query),
    });
    return pageOf(links, this.db.link.count({ where }));
  }

  async revoke({ member, invitationId }: In<'revokeInvitation'>): Out<'revokeInvitation'> {
    const link = await this.db.link.findFirst({ where: { ...reachOf(member), id: invitationId } });
    if (!link) throw notFound('invitation');
    await this.db.link.delete({ where: { id: link.id } });
    await audit(this.db, member, 'invitation.revoked', { email: link.email });
  }
}
