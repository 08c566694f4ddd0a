import type { Server } from 'node:http';

const PATIENCE_MS = 20_000;

/** Takes no new connections, and resolves when the requests under way are answered. */
export async function drain(server: Server): Promise<void> {
  if (!server.listening) return;
  // A client that keeps its connection busy would otherwise never let go.
  server.prependListener('request', (_, response) => response.setHeader('Connection', 'close'));
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const late = setTimeout(() => server.closeAllConnections(), PATIENCE_MS);
  await new Promise((closed) => server.close(closed));
  clearInterval(idle);
  clearTimeout(late);
}
