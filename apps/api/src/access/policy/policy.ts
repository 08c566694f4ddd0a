import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { id } from '#contract';
import { Database } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';
import { type Access, ACCESS_DESCRIPTIONS } from '../../platform/http/access-rules';
import { forbidden, notFound } from '../../platform/http/refusal';
import type { Actor, Member } from '../../platform/http/actor';
import { sessionsWithResultsFor } from './visibility';

export type EventAccess = Exclude<Access, 'anyone' | 'signed-in' | 'in-person' | 'admin'>;

const ROLES: Record<EventAccess, readonly Member['role'][]> = {
  member: ['organiser', 'company_admin', 'tester', 'observer'],
  participant: ['organiser', 'company_admin', 'tester'],
  vendor: ['company_admin', 'tester'],
  manager: ['organiser', 'company_admin'],
  organiser: ['organiser'],
};

/** What a route's path or a socket room names. */
export type Subject = Partial<Record<'eventId' | 'companyId' | 'deviceId' | 'sessionId' | 'jobId', string>>;

/**
 * Decides for routes and socket rooms alike. A request must pass twice: its subject must be the member's to
 * see (their company's, their session), and their role must be one that the route admits.
 */
@Injectable()
export class Policy {
  private readonly matches = new LRUCache<string, string>({ max: 20_000 });

  constructor(private readonly db: Database) {}

  async admit(actor: Actor, access: EventAccess, subject: Subject): Promise<Member> {
    const member = await this.memberFor(actor, subject);
    if (!ROLES[access].includes(member.role)) throw forbidden(`This is for ${ACCESS_DESCRIPTIONS[access]}.`);
    return member;
  }

  private async memberFor(actor: Actor, subject: Subject): Promise<Member> {
    const [key] = (['sessionId', 'deviceId', 'companyId', 'jobId', 'eventId'] as const).filter(
      (name) => subject[name],
    );
    if (!key)
      throw new Error('A route with event access must name an event, company, device, session or job.');
    const member = id.safeParse(subject[key]).success
      ? await this[key](actor, subject[key] ?? '')
      : undefined;
    if (!member) throw notFound(key.slice(0, -'Id'.length));
    return member;
  }

  private eventId(actor: Actor, eventId: string | undefined): Member | undefined {
    const found = actor.memberships.find((membership) => membership.eventId === eventId);
    return found && { ...actor, ...found };
  }

  private async companyId(actor: Actor, companyId: string): Promise<Member | undefined> {
    const company = await this.db.company.findUnique({ where: { id: companyId }, select: { eventId: true } });
    return ownerOrOrganiser(this.eventId(actor, company?.eventId), companyId);
  }

  private async deviceId(actor: Actor, deviceId: string): Promise<Member | undefined> {
    const device = await this.db.device.findUnique({
      where: { id: deviceId },
      select: { eventId: true, companyId: true },
    });
    return ownerOrOrganiser(this.eventId(actor, device?.eventId), device?.companyId);
  }

  private async sessionId(actor: Actor, sessionId: string): Promise<Member | undefined> {
    const member = this.eventId(actor, await this.eventOfSession(sessionId, {}));
    return member && (await this.eventOfSession(sessionId, sessionsWithResultsFor(member)))
      ? member
      : undefined;
  }

  /** A session never changes its event, companies or privacy, so a match is remembered. Memberships never are. */
  private async eventOfSession(
    sessionId: string,
    among: Prisma.SessionWhereInput,
  ): Promise<string | undefined> {
    const where = { AND: [{ id: sessionId }, among] };
    const key = JSON.stringify(where);
    const eventId =
      this.matches.get(key) ??
      (await this.db.session.findFirst({ where, select: { eventId: true } }))?.eventId;
    this.matches.set(key, eventId);
    return eventId;
  }

  /** A job is its session's or, if it has none, its starter's. */
  private async jobId(actor: Actor, jobId: string): Promise<Member | undefined> {
    const job = await this.db.job.findUnique({
      where: { id: jobId },
      select: { eventId: true, sessionId: true, userId: true },
    });
    if (job?.sessionId) return this.sessionId(actor, job.sessionId);
    return job?.userId === actor.userId ? this.eventId(actor, job.eventId) : undefined;
  }
}

function ownerOrOrganiser(
  member: Member | undefined,
  companyId: string | null | undefined,
): Member | undefined {
  return member?.role === 'organiser' || (companyId && member?.companyId === companyId) ? member : undefined;
}
