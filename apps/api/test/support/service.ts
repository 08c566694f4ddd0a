import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'pg';
import { io } from 'socket.io-client';
import { ApiError, createClient, fetchWithCookie, type SocketAuth } from '#contract';

export const PASSWORD = 'correct horse battery';

export const key = () => randomUUID();

export const secretOf = (link) => new URL(link.url ?? link).hash.slice(1);

export async function createDatabase() {
  const url = new URL(process.env.TEST_DATABASE_URL);
  const client = new Client({ connectionString: url.href });
  await client.connect();
  url.pathname = `/test_${randomUUID().replaceAll('-', '')}`;
  await client.query(`CREATE DATABASE ${url.pathname.slice(1)}`);
  await client.end();
  return url.href;
}

/** The status and problem of a request that must be refused. */
export async function refusal(request) {
  try {
    await request;
  } catch (error) {
    if (error instanceof ApiError) return { status: error.status, ...error.problem };
    throw error;
  }
  throw new Error('The request was not refused.');
}

/** Polls until `probe` gives something truthy. */
export async function until(probe, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline;) {
    const found = await probe();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  throw new Error(`Still waiting after ${seconds} s for: ${probe}`);
}

/** Someone at a browser: `api` keeps their cookie and CSRF token. */
export function visitor(url) {
  const jar = fetchWithCookie();
  const sockets = [];
  const person = {
    me: null,
    fetch: jar,
    api: createClient({ baseUrl: url, fetch: jar, csrfToken: () => person.me?.csrfToken }),

    async signIn(email, password = PASSWORD) {
      person.me = await person.api.signIn({ body: { email, password } });
      return person;
    },

    async useLink(link, fields = {}) {
      person.me = await person.api.useLink({
        body: { secret: secretOf(link), password: PASSWORD, ...fields },
      });
      return person;
    },

    /** A connected socket. `heard` has every message so far, and `next` waits for one. */
    async connect(auth: SocketAuth = { csrfToken: person.me?.csrfToken }, at = url) {
      const socket = io(at, {
        auth,
        extraHeaders: { cookie: jar.cookie },
        transports: ['websocket'],
        reconnection: false,
      });
      sockets.push(socket);
      const heard = [];
      socket.onAny((name, message) => heard.push({ name, message }));
      await new Promise((resolve, reject) => socket.once('connect', resolve).once('connect_error', reject));
      return Object.assign(socket, {
        heard,
        join: async (room) => (await socket.emitWithAck('join', room)).joined,
        next: async (name, matches = () => true) =>
          (await until(() => heard.find((of) => of.name === name && matches(of.message)))).message,
      });
    },

    /** Waits for a background job to end. */
    finished(job) {
      return until(async () => {
        const now = await person.api.getJob({ jobId: job.id });
        return now.finishedAt && now;
      }, 110);
    },

    leave: () => sockets.forEach((socket) => socket.close()),
  };
  return person;
}

/** The real service, on a database of its own unless `options` names one. */
export async function startTestService(options = {}) {
  // Here, since tests of the command use this file too, and Nest takes seconds to load.
  const { loadConfig, startService } = await import('../../src');
  const { Database } = await import('../../src/platform/database/database');
  const dataDir = mkdtempSync(join(tmpdir(), 'ecall-test-data-'));
  const databaseUrl = options.databaseUrl ?? (await createDatabase());
  const service = await startService(
    loadConfig({ port: 0, logLevel: 'error', threads: 2, dataDir, ...options, databaseUrl }, {}),
  );
  const visitors = [];
  return {
    ...service,
    databaseUrl,
    db: service.app.get(Database),
    visitor() {
      visitors.push(visitor(service.url));
      return visitors.at(-1);
    },
    async stop() {
      visitors.forEach((person) => person.leave());
      await service.stop();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
