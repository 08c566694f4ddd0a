import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { KpiOptions } from '#kpi';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import type { Digest } from './digest';
import type { Digested } from './digests';
import { type ResultsApart, Tally } from './tally';

type Taken = Pick<Digest, 'id' | 'touched'>;

/** Keeps the tally of an event's settled sessions, to which a request mostly adds only the few settled since. */
@Injectable()
export class Tallies {
  private readonly kept = new LRUCache<string, { setting: string; taken: Taken[]; tally: Tally }>({
    max: 10,
  });

  /** A kept tally is used only if each session in it is among `sessions`, unchanged. */
  of(
    { event, sessions, devices }: Digested & { event: EventWithCatalogs },
    options: Required<KpiOptions>,
  ): Promise<ResultsApart> {
    const settled = sessions
      .filter(({ digest }) => digest.settledAt !== null)
      .sort((a, b) => Number(a.digest.settledAt) - Number(b.digest.settledAt));
    const taken = settled.map(({ digest }) => digest);
    const setting = JSON.stringify([event, options, devices]);
    const last = this.kept.get(event.id);
    const grows =
      last?.setting === setting &&
      last.taken.every(
        ({ id, touched }, place) => id === taken[place]?.id && touched === taken[place].touched,
      );
    const tally = grows ? last.tally : new Tally(event, options);
    this.kept.set(event.id, { setting, taken, tally });
    const open = sessions.filter(({ digest }) => digest.settledAt === null);
    return tally.add(settled.slice(grows ? last.taken.length : 0), open);
  }
}
