import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request, Response } from 'express';
import { map, type Observable } from 'rxjs';
import type { RouteDefinition } from '#contract';
import { checkStorable, readJson, Upload } from './body';
import { Disks } from './disks';
import { sendDownload } from './download';
import { type Download, ROUTE, type RouteBinding } from './route';
import { validated } from './validate';

function reply(route: RouteDefinition, result: unknown, response: Response): unknown {
  return route.response === 'file'
    ? sendDownload(result as Download, response)
    : route.response?.parse(result);
}

/** Holds requests and responses to the contract. It runs after the access guard. */
@Injectable()
export class RouteInterceptor implements NestInterceptor {
  constructor(private readonly reflector: Reflector, private readonly disks: Disks) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const { definition, access } = this.reflector.get<RouteBinding>(ROUTE, context.getHandler());
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    checkStorable([request.params, request.query]);
    // What a visitor may send is never stored.
    if (definition.upload && access !== 'anyone')
      await this.disks.checkRoomFor(Math.min(definition.upload, Number(request.headers['content-length'] ?? 0)));
    response.locals.input = {
      ...request.params,
      ...(response.locals.caller as object),
      query: definition.query && validated(definition.query, request.query),
      body: definition.body && validated(definition.body, await readJson(request)),
      upload: definition.upload && new Upload(request, definition.upload),
      request,
      response,
    };
    return next.handle().pipe(map((result) => reply(definition, result, response)));
  }
}
