import { Injectable } from '@nestjs/common';
import { audit } from '../audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, pageArgs, pageOf, type Tx } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';

async function checkNameFree(tx: Tx, eventId: string, name: string, ownId?: string): Promise<void> {
  await lockEvent(tx, eventId);
  const others = await tx.company.findMany({
    where: { eventId, id: { not: ownId } },
    select: { name: true },
  });
  const taken = others.find((other) => other.name.localeCompare(name, 'en', { sensitivity: 'accent' }) === 0);
  if (taken) throw conflict(`This event has a company named "${taken.name}" already.`);
}

@Injectable()
export class CompaniesService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
  ) {}

  list({ eventId, query }: In<'listCompanies'>): Out<'listCompanies'> {
    const where = { eventId };
    return pageOf(
      this.db.company.findMany({ where, orderBy: { name: 'asc' }, ...pageArgs(query) }),
      this.db.company.count({ where }),
    );
  }

  create({ member, eventId, body }: In<'createCompany'>): Out<'createCompany'> {
    return this.db.$transaction(async (tx) => {
      await checkNameFree(tx, eventId, body.name);
      checkQuota('companies in an event', await tx.company.count({ where: { eventId } }));
      const company = await tx.company.create({ data: { eventId, name: body.name } });
      await audit(tx, member, 'company.created', { companyId: company.id, ...body });
      return company;
    });
  }

  rename({ member, companyId, body }: In<'renameCompany'>): Out<'renameCompany'> {
    return this.db.$transaction(async (tx) => {
      await checkNameFree(tx, member.eventId, body.name, companyId);
      await audit(tx, member, 'company.renamed', { companyId, ...body });
      return tx.company.update({ where: { id: companyId }, data: body });
    });
  }

  async delete({ member, companyId }: In<'deleteCompany'>): Out<'deleteCompany'> {
    const { memberships } = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, member.eventId);
      if (await tx.device.findFirst({ where: { companyId } })) {
        throw conflict(
          'This company has devices, and results may rest on them. Withdraw the devices instead.',
        );
      }
      const company = await tx.company.delete({ where: { id: companyId }, include: { memberships: true } });
      await audit(tx, member, 'company.removed', { name: company.name });
      return company;
    });
    for (const { userId } of memberships) this.live.disconnectUser(userId);
  }
}
