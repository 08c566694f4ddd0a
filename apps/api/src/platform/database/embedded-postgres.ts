import { randomBytes } from 'node:crypto';
import { appendFile, mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { InputError, messageOf } from '#errors';
import { PostgresPrograms } from './postgres-programs';

export interface RunningPostgres {
  url: string;
  /** Where its files are, for the embedded server. */
  folder?: string;
  stop(): Promise<void>;
}

export interface EmbeddedOptions {
  /** Share a server that a running service owns, as `backup` does, instead of refusing. */
  share?: boolean;
  /** The folder of PostgreSQL's programs. */
  bin?: string;
  /** Told when the server went away and is being started again. */
  onTrouble?: (message: string) => void;
}

const USER = 'ecall';
const PASSWORD_FILE = 'ecall-password';
const LOG_FILE = 'server.log';
const OWNER_LOCK = 103_428;
const START_ATTEMPTS = 40;
const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
max_connections = 200
timezone = 'UTC'
# A failed statement's values may be secrets or results.
log_min_error_statement = panic
log_error_verbosity = terse
log_checkpoints = off
`;

function freePort(): Promise<number> {
  return new Promise((found, failed) => {
    const probe = createServer().once('error', failed);
    probe.listen(0, '127.0.0.1', () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => found(port));
    });
  });
}

/** Built aside and renamed, so that a crash or a second process never meets half a cluster. */
async function createCluster(programs: PostgresPrograms, cluster: string): Promise<void> {
  const scratch = await mkdtemp(`${cluster}-new-`);
  try {
    programs.give(scratch);
    const flags = [`--username=${USER}`, '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C'];
    const password = randomBytes(24).toString('hex');
    await programs.withPasswordFile(password, (file) =>
      programs.run('initdb', scratch, [...flags, `--pwfile=${file}`]),
    );
    await appendFile(join(scratch, 'postgresql.conf'), SETTINGS);
    await writeFile(join(scratch, PASSWORD_FILE), password, { mode: 0o600 });
    programs.give(join(scratch, PASSWORD_FILE));
    await rename(scratch, cluster).catch((error: unknown) => {
      if (!existsSync(join(cluster, PASSWORD_FILE))) throw error;
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

class EmbeddedPostgres implements RunningPostgres {
  private port?: number;
  private owner?: Client;
  private reviving?: Promise<void>;
  private stopping = false;

  constructor(
    private readonly programs: PostgresPrograms,
    private readonly cluster: string,
    private readonly password: string,
    private readonly options: EmbeddedOptions,
  ) {}

  get url(): string {
    return this.urlFor(this.port);
  }

  get folder(): string {
    return this.cluster;
  }

  /** False if another process owns the server. The lock lasts as long as our connection, so a crash frees it. */
  async own(): Promise<boolean> {
    const client = await this.connectOrStart();
    const { rows } = await client.query<{ got: boolean }>('SELECT pg_try_advisory_lock($1) AS got', [
      OWNER_LOCK,
    ]);
    if (!rows[0].got) {
      await client.end();
      return false;
    }
    this.owner = client.once('end', () => {
      if (!this.stopping) this.reviving = this.revive();
    });
    return true;
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await this.reviving;
    if (this.owner && (await this.recordedPort())) {
      await this.programs.run('pg_ctl', this.cluster, ['stop', '--mode=fast', '--wait']);
    }
    await this.owner?.end();
    this.programs.dispose();
  }

  private async revive(): Promise<void> {
    this.owner = undefined;
    this.options.onTrouble?.('The embedded PostgreSQL went away; starting it again');
    while (!this.stopping) {
      try {
        if (await this.own()) return;
      } catch (error) {
        this.options.onTrouble?.(messageOf(error));
      }
      await sleep(1000);
    }
  }

  private async connectOrStart(): Promise<Client> {
    let failure = '';
    for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
      const client = await this.connectToRunning();
      if (client) return client;
      try {
        // The same port as before, which our connection pools hold.
        const port = this.port ?? (await freePort());
        await this.programs.run('pg_ctl', this.cluster, [
          'start',
          '--wait',
          '-l',
          LOG_FILE,
          '-o',
          `-p ${port}`,
        ]);
      } catch (error) {
        // An earlier server may still be starting, recovering or shutting down.
        failure = messageOf(error);
        await sleep(250);
      }
    }
    const log = await readFile(join(this.cluster, LOG_FILE), 'utf8').catch(() => '');
    throw new InputError(
      `The embedded PostgreSQL in ${this.cluster} does not start: ${failure}`,
      log.trim().split('\n').slice(-3),
    );
  }

  /** A server is ours if it takes our password and sees a file we put in this folder: a copy of a folder has its password and pid file too. */
  private async connectToRunning(): Promise<Client | undefined> {
    const port = await this.recordedPort();
    if (!port) return undefined;
    const client = new Client({ connectionString: this.urlFor(port), connectionTimeoutMillis: 5000 });
    client.on('error', () => undefined);
    try {
      await client.connect();
      const file = `ecall-${randomBytes(8).toString('hex')}`;
      await writeFile(join(this.cluster, file), '');
      const seen = await client
        .query<{ ours: boolean }>('SELECT (pg_stat_file($1, true)).size IS NOT NULL AS ours', [file])
        .finally(() => rm(join(this.cluster, file)));
      if (seen.rows[0].ours) {
        this.port = port;
        return client;
      }
      await rm(join(this.cluster, 'postmaster.pid'));
    } catch {
      // Not running, or not ready yet.
    }
    await client.end().catch(() => undefined);
    return undefined;
  }

  private async recordedPort(): Promise<number | undefined> {
    const lines = (await readFile(join(this.cluster, 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
    return Number(lines[3]) || undefined;
  }

  private urlFor(port?: number): string {
    return `postgresql://${USER}:${this.password}@127.0.0.1:${port}/postgres`;
  }
}

/** Starts the data folder's own PostgreSQL on loopback, or takes over the one that a crash left running. */
export async function startEmbeddedPostgres(
  dataDir: string,
  options: EmbeddedOptions = {},
): Promise<RunningPostgres> {
  const cluster = resolve(dataDir, 'postgres');
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new InputError(`Cannot use ${dataDir} as the data folder: ${messageOf(error)}`);
  });
  const programs = new PostgresPrograms(options.bin);
  try {
    if (!existsSync(cluster)) await createCluster(programs, cluster);
    const server = new EmbeddedPostgres(
      programs,
      cluster,
      await readFile(join(cluster, PASSWORD_FILE), 'utf8'),
      options,
    );
    if ((await server.own()) || options.share) return server;
    throw new InputError(`Another ecall-interop service is using the data folder ${resolve(dataDir)}.`);
  } catch (error) {
    programs.dispose();
    const denied = ['EACCES', 'EROFS', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '');
    throw denied ? new InputError(`Cannot use ${dataDir} as the data folder: ${messageOf(error)}`) : error;
  }
}
