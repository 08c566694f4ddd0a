import type { z } from 'zod';

export interface RouteDefinition {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  summary: string;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** The request's body is a file of at most this many bytes. */
  upload?: number;
  /** Absent where the answer is 204. */
  response?: z.ZodType | 'file';
}

/** Keeps each route's literal path and schemas in its type. */
export function defineRoutes<const Routes extends Record<string, RouteDefinition>>(routes: Routes): Routes {
  return routes;
}

type ParamNames<Path> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParamNames<Tail>
    : Rest
  : never;

export type PathParams<Route extends RouteDefinition> = {
  [Name in ParamNames<Route['path']>]: string;
};

export const PATH_PARAM = /:(\w+)/g;
