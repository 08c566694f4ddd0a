import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { InputError } from '#errors';
import type { Actor } from '../../platform/http/actor';
import { audit } from '../audit/audit';
import { Config } from '../../platform/config';
import { Database } from '../../platform/database/database';
import { conflict, notFound, unauthenticated } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { COOKIE, cookieOptions } from '../../platform/http/cookie';
import { Credentials } from './credentials';
import { Passwords } from './passwords';
import { hashOf, newSecret } from './secrets';

const MAX_TOKENS = 100;

@Injectable()
export class AccountsService {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly credentials: Credentials,
    private readonly passwords: Passwords,
    private readonly live: Live,
  ) {}

  async signIn({ body, request, response }: In<'signIn'>): Out<'signIn'> {
    const user = await this.db.user.findUnique({ where: { email: body.email } });
    const right = await this.passwords.matches(user ?? { email: body.email }, body.password, request.ip);
    if (!user || !right) throw unauthenticated('The email address or the password is wrong.');
    return this.enter(user.id, response);
  }

  /** Signs in someone whose identity is established. */
  async enter(userId: string, response: Response): Out<'signIn'> {
    const secure = response.req.secure || this.config.publicUrl?.startsWith('https:') === true;
    return this.me({ userId, csrfToken: await this.credentials.openCookie(userId, response, secure) });
  }

  async signOut({ actor, request, response }: In<'signOut'>): Out<'signOut'> {
    await this.db.credential.deleteMany({ where: { id: actor.credentialId } });
    this.live.disconnectCredential(actor.credentialId);
    response.clearCookie(COOKIE, cookieOptions(request.secure));
  }

  async me({ userId, csrfToken }: Pick<Actor, 'userId' | 'csrfToken'>): Out<'getMe'> {
    const user = await this.db.user.findUniqueOrThrow({
      where: { id: userId },
      include: {
        memberships: { include: { event: true, company: true }, orderBy: { event: { startsOn: 'desc' } } },
      },
    });
    return { ...user, csrfToken };
  }

  async changePassword({ actor, body, request }: In<'changePassword'>): Out<'changePassword'> {
    const user = await this.db.user.findUniqueOrThrow({ where: { id: actor.userId } });
    if (!(await this.passwords.matches(user, body.current, request.ip)))
      throw new InputError('The current password is wrong.');
    const passwordHash = await this.passwords.hash(body.password);
    const ended = await this.db.$transaction(async (tx) => {
      await tx.user.update({ where: { id: user.id }, data: { passwordHash } });
      await tx.link.deleteMany({ where: { kind: 'reset', email: user.email } });
      await audit(tx, actor, 'password.changed');
      const where = { userId: user.id, kind: 'cookie', id: { not: actor.credentialId } } as const;
      const others = await tx.credential.findMany({ where });
      await tx.credential.deleteMany({ where });
      return others;
    });
    for (const { id } of ended) this.live.disconnectCredential(id);
  }

  listTokens({ actor }: In<'listTokens'>): Out<'listTokens'> {
    return this.db.credential.findMany({
      where: { userId: actor.userId, kind: 'token' },
      orderBy: { id: 'asc' },
    });
  }

  async createToken({ actor, body }: In<'createToken'>): Out<'createToken'> {
    const owner = { userId: actor.userId, kind: 'token' } as const;
    if ((await this.db.credential.count({ where: owner })) >= MAX_TOKENS) {
      throw conflict(`You have ${MAX_TOKENS} API tokens, which is the limit. Revoke one first.`);
    }
    const secret = `ecall_${newSecret()}`;
    const token = await this.db.credential.create({
      data: { ...owner, name: body.name, secretHash: hashOf(secret) },
    });
    await audit(this.db, actor, 'token.created', { name: body.name });
    return { ...token, secret };
  }

  async revokeToken({ actor, tokenId }: In<'revokeToken'>): Out<'revokeToken'> {
    const { count } = await this.db.credential.deleteMany({
      where: { id: tokenId, userId: actor.userId, kind: 'token' },
    });
    if (count === 0) throw notFound('token');
    this.live.disconnectCredential(tokenId);
    await audit(this.db, actor, 'token.revoked', { tokenId });
  }
}
