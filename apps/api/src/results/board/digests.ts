import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MIB, type NamedDevice } from '#contract';
import { byRoleAndName } from '../../testing/calls/pooled-sessions';
import { Database } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';
import { type Digest, onlyStepsSince, readDigests, readSteps, type Result, type Touches } from './digest';
import { namedDevices } from './digest.queries';

/** Few enough that parsing them does not hold up the event loop for long. */
const SESSIONS_PER_READ = 400;
const KEPT_BYTES = 96 * MIB;

const roughBytes = ({ results, withoutRun, calls }: Digest): number =>
  calls.reduce(
    (sum, { figures }) => sum + 800 + 12 * figures.count(5),
    800 + 120 * results.length + 8 * Object.values(withoutRun ?? {}).flat().length,
  );

export interface BoardSession {
  digest: Digest;
  /** The IVS devices by name, then the PSAP. */
  devices: NamedDevice[];
}

interface DeviceOrder {
  devices: NamedDevice[];
  places: Map<string, number>;
}

/** Looks its devices up when they are wanted: a request adds up thousands of sessions, and names few. */
class PlacedSession implements BoardSession {
  private found?: NamedDevice[];

  constructor(
    readonly digest: Digest,
    private readonly all: readonly NamedDevice[],
    private readonly places: ReadonlyMap<string, number>,
  ) {}

  get devices(): NamedDevice[] {
    return (this.found ??= this.digest.deviceIds
      .map((id) => this.places.get(id)!)
      .sort((a, b) => a - b)
      .map((place) => this.all[place]));
  }
}

/** Whether a simulator took part: in a result, or without one in the session as such. */
export const withSimulator = ({ devices }: BoardSession, result?: Result): boolean =>
  result?.simulated === true || devices.some((device) => device.simulated);

export interface Digested {
  /** In the order of their slots. */
  sessions: BoardSession[];
  /** Those of the sessions, by role and name. */
  devices: NamedDevice[];
}

/**
 * Keeps each session's digest, and reads again only those whose row has been touched since, by any process. Which
 * sessions someone may see is asked of the database every time.
 */
@Injectable()
export class Digests {
  private readonly kept = new LRUCache<string, Digest>({ maxSize: KEPT_BYTES, sizeCalculation: roughBytes });
  /** By the devices as JSON. Sorting hundreds of names takes longer than finding that none has changed. */
  private readonly orders = new LRUCache<string, DeviceOrder, NamedDevice[]>({
    maxSize: MIB,
    sizeCalculation: (_, json) => json.length,
    memoMethod: (_, __, { context }) => {
      const devices = context.sort(byRoleAndName);
      return { devices, places: new Map(devices.map(({ id }, place) => [id, place])) };
    },
  });
  private readonly reads = new Map<string, Promise<unknown>>();

  constructor(private readonly db: Database) {}

  async of(eventId: string, where: Prisma.SessionWhereInput): Promise<Digested> {
    const wanted = await this.db.session.findMany({
      where,
      select: { id: true, touched: true, stepTouches: true },
      orderBy: [{ slot: { startsAt: 'asc' } }, { id: 'asc' }],
    });
    const found = new Map<string, Digest>();
    const isFound = ({ id, touched }: Touches): boolean => {
      const digest = this.kept.get(id);
      if (!digest || digest.touched < touched) return false;
      found.set(id, digest);
      return true;
    };
    const stale = wanted.filter((session) => !isFound(session));
    for (let first = 0; first < stale.length; first += SESSIONS_PER_READ) {
      const batch = stale.slice(first, first + SESSIONS_PER_READ);
      // After a restart every open page asks for the same sessions at once.
      await Promise.allSettled(new Set(batch.flatMap(({ id }) => this.reads.get(id) ?? [])));
      const left = batch.filter((session) => !isFound(session));
      for (const digest of await this.read(eventId, left)) found.set(digest.id, digest);
    }
    return this.withDevices(wanted.flatMap(({ id }) => found.get(id) ?? []));
  }

  private async read(eventId: string, sessions: Touches[]): Promise<Digest[]> {
    const ids = sessions.map(({ id }) => id);
    if (ids.length === 0) return [];
    const reading = this.readChanges(eventId, sessions).then((digests) => {
      for (const digest of digests) this.kept.set(digest.id, digest);
      return digests;
    });
    for (const id of ids) this.reads.set(id, reading);
    return reading.finally(() => ids.forEach((id) => this.reads.delete(id)));
  }

  private async readChanges(eventId: string, sessions: Touches[]): Promise<Digest[]> {
    const behind = new Map<string, Digest>();
    for (const now of sessions) {
      const digest = this.kept.get(now.id);
      if (digest && onlyStepsSince(digest, now)) behind.set(now.id, digest);
    }
    const whole = async (ids: string[]): Promise<Digest[]> =>
      ids.length > 0 ? readDigests(this.db, eventId, ids) : [];
    const [stepped, others] = await Promise.all([
      behind.size > 0 ? readSteps(this.db, behind) : [],
      whole(sessions.map(({ id }) => id).filter((id) => !behind.has(id))),
    ]);
    // Something else came to these while they were being read.
    for (const { id } of stepped) behind.delete(id);
    return [...stepped, ...others, ...(await whole([...behind.keys()]))];
  }

  /** Read each time, since renaming a device or a company touches no session. */
  private async withDevices(digests: Digest[]): Promise<Digested> {
    const ids = new Set<string>();
    for (const { deviceIds } of digests) for (const id of deviceIds) ids.add(id);
    const rows = await namedDevices(this.db, [...ids]);
    const { devices, places } = this.orders.memo(JSON.stringify(rows), { context: rows });
    return { sessions: digests.map((digest) => new PlacedSession(digest, devices, places)), devices };
  }
}
