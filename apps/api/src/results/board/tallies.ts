import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import type { Digest } from './digest';
import type { Digested } from './digests';
import type { Gradings } from './kpi-options';
import { type ResultsApart, Tally } from './tally';

/** Keeps the tally of an event's settled sessions, to which a request mostly adds only the few settled since. */
@Injectable()
export class Tallies {
  private readonly kept = new LRUCache<string, { setting: string; taken: Set<Digest>; tally: Tally }>({
    max: 10,
  });

  /** A kept tally is used only if each session in it is among `sessions`, unchanged. */
  of(
    { event, sessions, devices }: Digested & { event: EventWithCatalogs },
    options: Gradings,
  ): Promise<ResultsApart> {
    const setting = JSON.stringify([event, options, devices]);
    const last = this.kept.get(event.id);
    const settled = sessions.filter(({ digest }) => digest.settledAt !== null);
    const added = settled.filter(({ digest }) => !last?.taken.has(digest));
    const grows = last?.setting === setting && last.taken.size + added.length === settled.length;
    const kept = grows ? last : { setting, taken: new Set<Digest>(), tally: new Tally(event, options) };
    const adding = grows ? added : settled;
    for (const { digest } of adding) kept.taken.add(digest);
    this.kept.set(event.id, kept);
    return kept.tally.add(
      adding,
      sessions.filter(({ digest }) => digest.settledAt === null),
    );
  }
}
