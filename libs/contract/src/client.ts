import type { z } from 'zod';
import { addresses } from './addresses';
import type { Problem } from './fields';
import { PATH_PARAM, type PathParams } from './route';
import type { RouteName, Routes } from './routes';

export type RequestOf<Name extends RouteName> = PathParams<Routes[Name]> &
  (Routes[Name] extends { body: infer Body } ? { body: z.input<Body> } : unknown) &
  (Routes[Name] extends { query: infer Query } ? { query?: z.input<Query> } : unknown) &
  (Routes[Name] extends { upload: number } ? { file: Blob | Uint8Array<ArrayBuffer> } : unknown);

export type ResponseOf<Name extends RouteName> = Routes[Name] extends { response: infer Reply }
  ? Reply extends 'file'
    ? Response
    : z.output<Reply>
  : undefined;

export type ApiClient = {
  [Name in RouteName]: (
    ...request: object extends RequestOf<Name> ? [RequestOf<Name>?] : [RequestOf<Name>]
  ) => Promise<ResponseOf<Name>>;
};

export interface ClientOptions {
  /** Empty in a browser, for the page's own origin. */
  baseUrl?: string;
  token?: string;
  /** Asked before each request, since signing in changes it. */
  csrfToken?: () => string | null | undefined;
  fetch?: typeof fetch;
}

/** The service answered, and its answer is no. A network failure is fetch's own error. */
export class ApiError extends Error {
  override name = 'ApiError';

  constructor(
    readonly status: number,
    readonly problem: Problem,
  ) {
    super([problem.message, ...problem.problems].join('\n'));
  }
}

interface AnyRequest {
  query?: Record<string, string | number | boolean | undefined>;
  body?: unknown;
  file?: Blob;
}

/** The path and query of a request, for links and downloads. */
export const urlOf: <Name extends RouteName>(name: Name, request: RequestOf<Name>) => string = pathAndQuery;

function pathAndQuery(name: RouteName, request: object): string {
  const params = request as Record<string, string>;
  const path = addresses[name].path.replace(PATH_PARAM, (_, param: string) =>
    encodeURIComponent(params[param]),
  );
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries((request as AnyRequest).query ?? {})) {
    if (value !== undefined) query.set(key, String(value));
  }
  return query.size ? `${path}?${query.toString()}` : path;
}

async function send(options: ClientOptions, name: RouteName, request: AnyRequest): Promise<unknown> {
  const { method, sends, answers } = addresses[name];
  const headers: Record<string, string> = {};
  const csrfToken = options.csrfToken?.();
  if (options.token) headers.authorization = `Bearer ${options.token}`;
  if (csrfToken) headers['x-csrf-token'] = csrfToken;
  if (sends === 'json') headers['content-type'] = 'application/json';
  if (sends === 'file') headers['content-type'] = 'application/octet-stream';

  const response = await (options.fetch ?? fetch)((options.baseUrl ?? '') + pathAndQuery(name, request), {
    method,
    headers,
    body: sends === 'json' ? JSON.stringify(request.body ?? {}) : request.file,
  });
  if (!response.ok) {
    // A proxy in front of the service answers in its own words.
    const fallback = {
      code: 'unavailable',
      message: `The service answered ${response.status}.`,
      problems: [],
    };
    throw new ApiError(response.status, {
      ...fallback,
      ...((await response.json().catch(() => ({}))) as object),
    });
  }
  if (answers === 'file') return response;
  return answers ? response.json() : undefined;
}

/** A method for each route: `await api.getSession({ sessionId })`. */
export function createClient(options: ClientOptions = {}): ApiClient {
  const names = Object.keys(addresses) as RouteName[];
  const methods = names.map((name) => [name, (request: AnyRequest = {}) => send(options, name, request)]);
  return Object.fromEntries(methods) as ApiClient;
}

/** A `fetch` that keeps the sign-in cookie, for programs that sign in with a password. */
export function fetchWithCookie(): typeof fetch & { cookie: string } {
  const keeping = async (...[url, init]: Parameters<typeof fetch>): Promise<Response> => {
    const headers = new Headers(init?.headers);
    if (jar.cookie) headers.set('cookie', jar.cookie);
    const response = await fetch(url, { ...init, headers });
    jar.cookie = response.headers.get('set-cookie')?.split(';')[0] ?? jar.cookie;
    return response;
  };
  const jar = Object.assign(keeping, { cookie: '' });
  return jar;
}
