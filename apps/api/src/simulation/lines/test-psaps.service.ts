import { Injectable } from '@nestjs/common';
import { parseTarget } from '#sip';
import { audit } from '../../access/audit/audit';
import type { Prisma } from '../../generated/client';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, pageArgs } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';

/** The organiser's marks, without which no simulator sends an emergency service URN. */
@Injectable()
export class TestPsapsService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
  ) {}

  async list({ eventId, query }: In<'listSipPsaps'>): Out<'listSipPsaps'> {
    const where: Prisma.DeviceWhereInput = {
      eventId,
      role: 'PSAP',
      simulated: false,
      sipAddress: { not: null },
    };
    const devices = await this.db.device.findMany({
      where,
      include: { company: true },
      orderBy: [{ company: { name: 'asc' } }, { name: 'asc' }, { id: 'asc' }],
      ...pageArgs(query),
    });
    const marks = await this.db.testPsap.findMany({
      where: { deviceId: { in: devices.map(({ id }) => id) } },
    });
    const items = devices.map(({ id, name, company, sipAddress }) => ({
      deviceId: id,
      name,
      company: company?.name ?? '',
      address: sipAddress ?? '',
      testPsap: marks.some(({ deviceId, address }) => deviceId === id && address === sipAddress),
    }));
    return { items, total: await this.db.device.count({ where }) };
  }

  async mark({ member, deviceId, body: { testPsap, address } }: In<'markTestPsap'>): Out<'markTestPsap'> {
    await this.db.$transaction(async (tx) => {
      // A vendor's change of address takes the same lock.
      await lockEvent(tx, member.eventId);
      const { name, role, simulated, sipAddress } = await tx.device.findUniqueOrThrow({
        where: { id: deviceId },
      });
      if (testPsap) {
        if (role !== 'PSAP' || simulated || !sipAddress)
          throw conflict(`${name} is not a real PSAP with a SIP address.`);
        if (sipAddress !== address)
          throw conflict(`The address of ${name} is ${sipAddress} now. Check that one before you mark it.`);
        if (!parseTarget(address).server) throw conflict(`${address} names no host to send the call to.`);
      }
      const { count } = testPsap
        ? await tx.testPsap.createMany({ data: { deviceId, address }, skipDuplicates: true })
        : await tx.testPsap.deleteMany({ where: { deviceId } });
      if (count > 0)
        await audit(tx, member, `test-psap.${testPsap ? 'marked' : 'unmarked'}`, {
          deviceId,
          address: sipAddress,
        });
    });
    this.live.eventChanged(member.eventId, 'settings');
    return { testPsap };
  }
}
