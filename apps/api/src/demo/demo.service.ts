import { Injectable } from '@nestjs/common';
import { AccountsService } from '../access/auth/accounts.service';
import { Config } from '../platform/config';
import { Database } from '../platform/database/database';
import { notFound } from '../platform/http/refusal';
import type { In, Out } from '../platform/http/route';

@Injectable()
export class DemoService {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly accountsService: AccountsService,
  ) {}

  async accounts(): Out<'listDemoAccounts'> {
    if (!this.config.demo) return [];
    const memberships = await this.db.membership.findMany({
      where: { user: { demo: true } },
      include: { user: true, company: true },
      orderBy: [{ role: 'asc' }, { userId: 'asc' }, { eventId: 'desc' }],
      distinct: ['userId'],
    });
    return memberships.map(({ user, role, company }) => ({
      id: user.id,
      name: user.name,
      role,
      company: company?.name ?? null,
    }));
  }

  async enter({ body, response }: In<'enterDemo'>): Out<'enterDemo'> {
    if (!this.config.demo || !(await this.db.user.findFirst({ where: { id: body.userId, demo: true } })))
      throw notFound('demo account');
    return this.accountsService.enter(body.userId, response);
  }
}
