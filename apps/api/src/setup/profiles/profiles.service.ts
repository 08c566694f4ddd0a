import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { BUILTIN_PROFILE, type CodingProfile, type importProfile } from '#modem';
import { parseHex } from '#msd';
import type { Member } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, json } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Threads } from '../../platform/threads/threads';
import type check from './check.worker';
import { profileOf } from './event-profile';

@Injectable()
export class ProfilesService {
  constructor(
    private readonly db: Database,
    private readonly threads: Threads,
  ) {}

  get({ eventId }: In<'getProfile'>): Out<'getProfile'> {
    return profileOf(this.db, eventId);
  }

  async import({ member, upload }: In<'importProfile'>): Out<'importProfile'> {
    const profile = await this.threads.run<typeof importProfile>(
      require.resolve('./import.worker'),
      await upload.bytes(),
    );
    return this.store(member, 'profile.imported', profile);
  }

  async check({ member, eventId, query, upload }: In<'checkProfile'>): Out<'checkProfile'> {
    const known = { msd: query.msd ? parseHex(query.msd) : undefined, hlAck: query.hlAck };
    const checked = await profileOf(this.db, eventId);
    const result = await this.threads.run<typeof check>(require.resolve('./check.worker'), [
      checked,
      await upload.bytes(),
      known,
    ]);
    if (result.confirmed) await this.store(member, 'profile.confirmed', result.profile, checked);
    return result;
  }

  async reset({ member, eventId }: In<'resetProfile'>): Out<'resetProfile'> {
    await this.db.$transaction(async (tx) => {
      await tx.eventProfile.deleteMany({ where: { eventId } });
      await audit(tx, member, 'profile.reset');
    });
    return BUILTIN_PROFILE;
  }

  private store(
    member: Member,
    action: string,
    profile: CodingProfile,
    replacing?: CodingProfile,
  ): Promise<CodingProfile> {
    const { eventId } = member;
    return this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      if (replacing && !isDeepStrictEqual(await profileOf(tx, eventId), replacing))
        throw conflict('The profile was replaced during the check.');
      await tx.eventProfile.upsert({
        where: { eventId },
        create: { eventId, profile: json(profile) },
        update: { profile: json(profile) },
      });
      await audit(tx, member, action, { name: profile.name });
      return profile;
    });
  }
}
