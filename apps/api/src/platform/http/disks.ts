import { statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { HttpException, Injectable } from '@nestjs/common';
import { type DiskName, type DiskWarning, MIB } from '#contract';
import { InputError, messageOf } from '#errors';
import { Config } from '../config';
import { isDatabaseAway } from '../database/outage';
import { Log } from '../log';
import { Refusal } from './refusal';

/** In free bytes. PostgreSQL stops when it cannot begin a 16 MiB file of its log, and an upload has up to 256 MiB. */
const DISKS = {
  database: { title: "The database's disk", low: 2048 * MIB, full: 16 * MIB },
  spool: { title: 'The disk for temporary files', low: 512 * MIB, full: MIB },
};

/** What files leave free on the database's disk, so that results can still be recorded. */
const RESERVE = 128 * MIB;

/** How long a failed write counts as a full disk, unless we see room on it. Browsers retry sooner, and so renew it. */
const REMEMBER_MS = 30_000;
const RETRY_SECONDS = 10;

const refusal = (cause: string): Refusal =>
  new Refusal(
    503,
    { code: 'disk-full', message: `${cause} Whoever runs the service must free some space.`, problems: [] },
    RETRY_SECONDS,
  );

function diskNamedBy(error: unknown): DiskName | undefined {
  const code = (error as { code?: string } | null)?.code;
  if (code === 'ENOSPC' || code === 'EDQUOT') return 'spool';
  // Prisma quotes PostgreSQL's code in its message, and the words of a server that has just stopped have none.
  const byDatabase = /\b53100\b|No space left on device|Disk quota exceeded/;
  return byDatabase.test(`${code} ${messageOf(error)}`) ? 'database' : undefined;
}

/** Watches the two disks that the service writes to, and says so when one is the cause of a failure. */
@Injectable()
export class Disks {
  private databaseFailedAt = -Infinity;

  constructor(
    private readonly config: Config,
    private readonly log: Log,
  ) {}

  /** Undefined for a disk that we cannot see, such as another machine's. */
  async freeBytes(disk: DiskName): Promise<number | undefined> {
    const folder = disk === 'spool' ? tmpdir() : this.config.databaseDisk;
    const stats = folder ? await statfs(folder).catch(() => undefined) : undefined;
    return stats && (stats.files > 0 && stats.ffree === 0 ? 0 : stats.bavail * stats.bsize);
  }

  async warning(disk: DiskName): Promise<DiskWarning | undefined> {
    const { title, low, full } = DISKS[disk];
    const free = await this.freeBytes(disk);
    if (free !== undefined && free >= low) return undefined;
    const hasFailed = disk === 'database' && (free ?? 0) < RESERVE && Date.now() - this.databaseFailedAt < REMEMBER_MS;
    if (hasFailed || (free ?? full) < full) return { disk, state: 'full', message: `${title} is full.` };
    if (free === undefined) return undefined;
    return { disk, state: 'low', message: `${title} has ${Math.floor(free / MIB)} MiB left.` };
  }

  async warnings(): Promise<DiskWarning[]> {
    const all = await Promise.all([this.warning('database'), this.warning('spool')]);
    return all.filter((warning) => warning !== undefined);
  }

  async checkNoneFull(): Promise<void> {
    const full = (await this.warnings()).filter(({ state }) => state === 'full');
    if (full.length > 0) throw refusal(full.map(({ message }) => message).join(' '));
  }

  /** A file is written twice: to PostgreSQL's log, and to its table. */
  async checkRoomFor(bytes: number): Promise<void> {
    if (((await this.freeBytes('database')) ?? Infinity) - 2 * bytes >= RESERVE) return;
    throw refusal(`${DISKS.database.title} is too full for this file: what is left is kept for results.`);
  }

  /** The answer to give, if a full disk is behind this error. */
  async blame(error: unknown): Promise<Refusal | undefined> {
    // These may quote a user's text, which proves nothing.
    if (error instanceof Refusal || error instanceof InputError || error instanceof HttpException) return undefined;
    const hasStopped = isDatabaseAway(error) && (await this.warning('database'))?.state === 'full';
    const disk = diskNamedBy(error) ?? (hasStopped ? 'database' : undefined);
    if (!disk) return undefined;
    if (disk === 'database' && !hasStopped) this.databaseFailedAt = Date.now();
    this.log.warn(`${DISKS[disk].title} is full`);
    return refusal(`${DISKS[disk].title} is full, so this was not done.`);
  }
}
