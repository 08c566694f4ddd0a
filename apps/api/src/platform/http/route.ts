import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import type { z } from 'zod';
import { type PathParams, type RouteDefinition, type RouteName, type Routes, routes } from '#contract';
import type { Actor, Member } from './actor';
import type { Access } from './access-rules';
import type { Upload } from './body';

export interface Download {
  name: string;
  /** Default: application/octet-stream. Never a type that a user chose. */
  type?: string;
  content: Uint8Array | string | AsyncIterable<Uint8Array>;
  /** In bytes, for content that is streamed. */
  size?: number;
}

/** What a handler gets: the path's parameters, the validated query and body, and who is asking. */
export type In<Name extends RouteName> = PathParams<Routes[Name]> & {
  query: Routes[Name] extends { query: infer Query } ? z.output<Query> : undefined;
  body: Routes[Name] extends { body: infer Body } ? z.output<Body> : undefined;
  upload: Routes[Name] extends { upload: number } ? Upload : undefined;
  /** Set unless the route is for anyone. */
  actor: Actor;
  /** Set where the route belongs to an event. */
  member: Member;
  request: Request;
  response: Response;
};

/** What a handler gives. Only the fields that the route's schema names are sent. */
export type Out<Name extends RouteName> = Promise<
  Routes[Name] extends { response: infer Reply } ? (Reply extends 'file' ? Download : z.input<Reply>) : void
>;

export interface RouteBinding {
  name: RouteName;
  definition: RouteDefinition;
  access: Access;
}

export const ROUTE = Symbol('route');

/** Binds a handler to a route of the contract, and declares who may call it. */
export function Route(name: RouteName, access: Access): MethodDecorator {
  const definition: RouteDefinition = routes[name];
  return applyDecorators(
    RequestMapping({ path: definition.path, method: RequestMethod[definition.method] }),
    HttpCode(definition.response ? 200 : 204),
    SetMetadata(ROUTE, { name, definition, access } satisfies RouteBinding),
  );
}

export const Input = createParamDecorator(
  (_, context): unknown => context.switchToHttp().getResponse<Response>().locals.input,
);
