import type { Request } from 'express';
import { MIB } from '#contract';
import { messageOf } from '#errors';
import { malformed, tooLarge } from './refusal';

const MAX_JSON_BYTES = MIB;
const MAX_JSON_DEPTH = 32;

/** PostgreSQL stores neither a NUL nor half a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** A request's body, which nothing reads before the request is allowed. Read it once. */
export class Upload {
  constructor(
    private readonly request: Request,
    private readonly maxBytes: number,
  ) {}

  async *chunks(): AsyncGenerator<Buffer> {
    const refuse = (): Error =>
      tooLarge(`The request is larger than the limit of ${this.maxBytes / MIB} MiB.`);
    if (Number(this.request.headers['content-length']) > this.maxBytes) throw refuse();
    let size = 0;
    try {
      // Destroying the request would also cut off our answer.
      for await (const chunk of this.request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > this.maxBytes) break;
        yield chunk;
      }
    } catch {
      throw malformed('The request was cut off.');
    }
    if (size > this.maxBytes) throw refuse();
  }

  async bytes(): Promise<Buffer<ArrayBuffer>> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }
}

export function checkStorable(value: unknown, depth = 0): void {
  if (depth > MAX_JSON_DEPTH)
    throw malformed(`The request is nested deeper than the limit of ${MAX_JSON_DEPTH}.`);
  if (typeof value === 'string' && UNSTORABLE.test(value))
    throw malformed('The request holds a NUL or a broken character.');
  if (typeof value !== 'object' || value === null) return;
  if (!Array.isArray(value)) for (const key of Object.keys(value)) checkStorable(key, depth + 1);
  for (const part of Object.values(value)) checkStorable(part, depth + 1);
}

export async function readJson(request: Request): Promise<unknown> {
  const bytes = await new Upload(request, MAX_JSON_BYTES).bytes();
  if (bytes.length === 0) return {};
  // A page on another site can post a form, but cannot post this type.
  if (!request.is('application/json')) throw malformed('Send the body with Content-Type: application/json.');
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder().decode(bytes));
  } catch (error) {
    throw malformed(`The body is not JSON: ${messageOf(error)}`);
  }
  checkStorable(body);
  return body;
}
