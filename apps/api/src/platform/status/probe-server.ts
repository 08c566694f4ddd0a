import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { INestApplicationContext } from '@nestjs/common';
import { InputError, messageOf } from '#errors';
import { Refusal } from '../http/refusal';
import { Metrics } from './metrics';
import { StatusService } from './status.service';

/** /healthz and /metrics for a worker, which serves nothing else. */
export async function serveProbes(app: INestApplicationContext, host: string, port: number): Promise<Server> {
  const answer = async (
    path?: string,
  ): Promise<{ status: number; type?: string; content?: string | Uint8Array }> => {
    if (path === '/metrics') return { status: 200, ...(await app.get(Metrics).scrape()) };
    if (path !== '/healthz') return { status: 404 };
    return {
      status: 200,
      type: 'application/json',
      content: JSON.stringify(await app.get(StatusService).health()),
    };
  };
  const server = createServer((request, response) => {
    answer(request.url).then(
      ({ status, type = 'text/plain', content }) =>
        response.writeHead(status, { 'Content-Type': type }).end(content),
      (error: unknown) => response.writeHead(503, { 'Content-Type': 'application/json' }).end(error instanceof Refusal ? JSON.stringify(error.problem) : undefined),
    );
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new InputError(`Cannot listen on ${host}:${port}: ${messageOf(error)}`);
  });
  return server;
}
