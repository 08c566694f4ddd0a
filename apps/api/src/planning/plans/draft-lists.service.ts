import { Injectable } from '@nestjs/common';
import { type Pair, reasonText, unpairedByIvs, type UnpairedReason } from '#schedule';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { mapPaced } from '../../platform/threads/pace';
import { Draft, type Line } from './draft';
import { DraftedSchedule } from './drafted-schedule';
import { requestAround } from './request';
import { Scope } from './scope';
import { Timetable } from './timetable';

const matches = <Value>(wanted: Value | undefined, value: Value): boolean =>
  wanted === undefined || wanted === value;

@Injectable()
export class DraftListsService {
  constructor(private readonly db: Database) {}

  async sessions({ eventId, query }: In<'listDraftSessions'>): Out<'listDraftSessions'> {
    const draft = await Draft.load(this.db, eventId);
    const { timetable } = draft;
    const startOf = ({ slotId }: Line): number => +timetable.slot(slotId).startsAt;
    const lines = draft
      .lines()
      .filter(
        ({ change, filler, slotId, deviceIds }) =>
          matches(query.change, change) &&
          matches(query.filler, filler) &&
          matches(query.slotId, slotId) &&
          (!query.deviceId || deviceIds.includes(query.deviceId)),
      )
      .sort((a, b) => startOf(a) - startOf(b));
    const items = lines.slice(query.offset, query.offset + query.limit).map(({ from, ...line }) => ({
      ...line,
      slot: timetable.slot(line.slotId),
      from: from ? { slot: timetable.slot(from.slotId), testBed: from.testBed } : null,
      devices: line.deviceIds.map((id) => timetable.device(id)),
    }));
    return { items, total: lines.length };
  }

  async unpaired({ eventId, query }: In<'listUnpaired'>): Out<'listUnpaired'> {
    const { scope, sessions, timetable } = await this.drafted(eventId);
    // There are tens of thousands, so only the page's are kept.
    const page: (Pair & { reason: Exclude<UnpairedReason, 'already-met'> })[] = [];
    let total = 0;
    await mapPaced(unpairedByIvs(requestAround(scope, sessions), []), (groups) => {
      for (const { ivs, reason, psaps } of groups) {
        if (reason === 'already-met' || !matches(query.ivsId, ivs) || !matches(query.reason, reason))
          continue;
        for (const psap of psaps)
          if (matches(query.psapId, psap) && total++ >= query.offset && page.length < query.limit)
            page.push({ ivs, psap, reason });
      }
    });
    const items = page.map(({ reason, ...pair }) => {
      const [ivs, psap] = [timetable.device(pair.ivs), timetable.device(pair.psap)];
      return { ivs, psap, reason, message: reasonText(reason, ivs.name, psap.name) };
    });
    return { items, total };
  }

  private async drafted(eventId: string): Promise<DraftedSchedule> {
    const draft = await Draft.find(this.db, eventId);
    if (draft) return draft.drafted;
    const timetable = await Timetable.load(this.db, eventId);
    return new DraftedSchedule(
      new Scope(timetable, { fromTime: 0, underWay: false, replanMissed: true }),
      [],
    );
  }
}
