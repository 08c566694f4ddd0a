import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request, Response } from 'express';
import { catalogHash, id, technologyId } from '#contract';
import { Credentials } from '../auth/credentials';
import { ACCESS_DESCRIPTIONS } from '../../platform/http/access-rules';
import { RateLimiter } from '../../platform/http/rate-limiter';
import { forbidden, notFound } from '../../platform/http/refusal';
import { ROUTE, type RouteBinding } from '../../platform/http/route';
import type { Actor, Member } from '../../platform/http/actor';
import { Policy } from './policy';

/** Against the rate limit, an upload counts as this many requests. */
const UPLOAD_COST = 20;

/** A parameter that cannot name anything is refused before it reaches a query. */
function checkParams(params: Request['params']): void {
  for (const [name, value] of Object.entries(params)) {
    if (name === 'technology' && !technologyId.safeParse(value).success) throw notFound('sheet');
    if (name === 'hash' && params.eventId && !catalogHash.safeParse(value).success)
      throw notFound('catalogue');
    if (name.endsWith('Id') && !['testId', 'callId'].includes(name) && !id.safeParse(value).success)
      throw notFound(name.slice(0, -'Id'.length));
  }
}

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly credentials: Credentials,
    private readonly policy: Policy,
    private readonly limiter: RateLimiter,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const binding = this.reflector.get<RouteBinding | undefined>(ROUTE, context.getHandler());
    if (!binding) throw forbidden('This route declares no access rule.');
    const request = context.switchToHttp().getRequest<Request>();
    const { locals } = context.switchToHttp().getResponse<Response>();
    locals.route = binding.name;
    locals.caller = await this.callerOf(request, binding);
    checkParams(request.params);
    return true;
  }

  private async callerOf(
    request: Request,
    { access, definition }: RouteBinding,
  ): Promise<{ actor?: Actor; member?: Member }> {
    const cost = definition.upload ? UPLOAD_COST : 1;
    if (access === 'anyone') {
      this.limiter.charge(`address ${request.ip}`, cost);
      return {};
    }
    const actor = await this.credentials
      .authenticate({
        token: /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1],
        cookies: request.headers.cookie,
        csrfToken: request.get('x-csrf-token'),
        changes: !['GET', 'HEAD'].includes(request.method),
      })
      .catch((error: unknown) => {
        this.limiter.charge(`address ${request.ip}`, cost);
        throw error;
      });
    this.limiter.charge(actor.userId, cost);
    if (access === 'signed-in') return { actor };
    if (access === 'in-person' || access === 'admin') {
      if (access === 'admin' ? actor.admin : actor.csrfToken) return { actor };
      throw forbidden(`This is for ${ACCESS_DESCRIPTIONS[access]}.`);
    }
    return { actor, member: await this.policy.admit(actor, access, request.params) };
  }
}
