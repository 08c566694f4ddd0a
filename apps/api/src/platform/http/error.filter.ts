import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Request, Response } from 'express';
import { InputError } from '#errors';
import { isDatabaseAway, isLockTimeout } from '../database/outage';
import { Log } from '../log';
import { Disks } from './disks';
import { conflict, malformed, notFound, Refusal } from './refusal';

function refusalFor(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) {
    return new Refusal(422, { code: 'invalid', message: error.message, problems: [...error.problems] });
  }
  if (error instanceof HttpException)
    return error.getStatus() === 404 ? notFound('route') : malformed(error.message);
  if (error instanceof URIError) return malformed('The address is not validly encoded.');

  const code = String((error as { code?: string } | null)?.code);
  if (code === 'P2025') return notFound('record');
  if (code === 'P2002' || code === 'P2034')
    return conflict('Someone changed this at the same moment. Look again and retry.');
  if (isLockTimeout(error)) {
    const message = 'A long change, such as an import, is under way here. Nothing was stored: retry shortly.';
    return new Refusal(503, { code: 'busy', message, problems: [] }, 2);
  }
  if (isDatabaseAway(error)) {
    return new Refusal(
      503,
      { code: 'unavailable', message: 'The database is not available. Retry shortly.', problems: [] },
      1,
    );
  }
  return undefined;
}

/** Every error leaves as a `Problem`. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log, private readonly disks: Disks) {}

  async catch(error: unknown, host: ArgumentsHost): Promise<void> {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    const refusal = (await this.disks.blame(error)) ?? refusalFor(error);
    if (!refusal)
      this.log.error('A request failed', error, { method: request.method });
    if (response.headersSent) return void response.destroy();
    // A browser reads no answer until it has sent the whole of an upload that we gave up on.
    request.resume();
    if (refusal?.retryAfterSeconds) response.setHeader('Retry-After', refusal.retryAfterSeconds);
    response.status(refusal?.status ?? 500).json(
      refusal?.problem ?? {
        code: 'internal',
        message: 'The service failed. Its log has the cause.',
        problems: [],
      },
    );
  }
}
