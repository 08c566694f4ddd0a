import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { DraftSession } from '#contract';
import { InputError } from '#errors';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, json } from '../../platform/database/database';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { changesOf, Draft } from './draft';
import { type Change, type DraftedSchedule, samePlace } from './drafted-schedule';
import { pairKey } from './scope';
import type { Entry } from './timetable';

const FIXED: Record<NonNullable<DraftSession['fixed']>, string> = {
  past: "It is before the draft's first open slot.",
  results: 'It holds results.',
  paired: 'Its vendors agreed it themselves.',
  pinned: 'It is pinned in the published schedule. Unpin it there first.',
  booked: 'It has several IVS or a simulator, and was booked by hand.',
};

type Editable = Pick<Entry, 'id' | 'deviceIds' | 'testBed' | 'pinned'>;

/** The session where the draft has it or, if it was dropped, where it is published. */
function editable({ sessions, published, scope, timetable }: DraftedSchedule, id: string): Entry {
  const before = published.get(id);
  const fixed = before && scope.whyFixed(before);
  if (fixed) throw conflict('A draft cannot change this session.', [FIXED[fixed]]);
  const session = sessions.find((of) => of.id === id) ?? before;
  if (session) return session;
  if (!timetable.sessions.some((of) => of.id === id)) throw notFound('session in the draft');
  throw conflict('A draft cannot change this session.', [
    'It is a filler, which follows the other sessions.',
  ]);
}

function changeOf({ published }: DraftedSchedule, { id, deviceIds }: Editable, to: Change['to']): Change {
  return { id, deviceIds, sequence: published.get(id)?.sequence ?? null, to };
}

function placed(
  drafted: DraftedSchedule,
  session: Editable,
  { slotId, testBed, pinned = session.pinned }: { slotId: string; testBed?: string; pinned?: boolean },
): Change {
  const fit = drafted.fit({ ...session, slotId }, testBed);
  if (fit.conflicts.length > 0) throw conflict('The session cannot go there.', fit.conflicts);
  return changeOf(drafted, session, { slotId, testBed: fit.testBed, pinned });
}

@Injectable()
export class DraftEditsService {
  constructor(private readonly db: Database) {}

  add({ eventId, body }: In<'addDraftSession'>): Out<'addDraftSession'> {
    return this.edit(eventId, (drafted) => {
      const deviceIds = [body.ivsId, body.psapId];
      const [ivs, psap] = drafted.timetable.pairing(deviceIds).devices;
      if (ivs.role !== 'IVS' || psap.role !== 'PSAP' || !ivs.companyId || !psap.companyId)
        throw new InputError("A draft pairs one vendor's IVS with another's PSAP.");
      // A pair that the draft dropped gets its session back, with its comments and its entry in calendars.
      const dropped = drafted.changes.find(
        (change) => !change.to && pairKey(change) === pairKey({ deviceIds }),
      );
      return placed(
        drafted,
        { id: dropped?.id ?? randomUUID(), deviceIds, testBed: null, pinned: false },
        body,
      );
    });
  }

  move({ eventId, draftSessionId, body }: In<'moveDraftSession'>): Out<'moveDraftSession'> {
    return this.edit(eventId, (drafted) => {
      const session = editable(drafted, draftSessionId);
      return placed(drafted, session, { ...body, slotId: body.slotId ?? session.slotId });
    });
  }

  remove({ eventId, draftSessionId }: In<'removeDraftSession'>): Out<'removeDraftSession'> {
    return this.edit(eventId, (drafted) => changeOf(drafted, editable(drafted, draftSessionId), null));
  }

  private edit(eventId: string, make: (drafted: DraftedSchedule) => Change): Out<'moveDraftSession'> {
    return this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const { row, drafted, timetable } = await Draft.load(tx, eventId);
      const change = make(drafted);
      const { id, to } = change;
      const before = drafted.published.get(id);
      const asPublished = before ? to && samePlace(before, to) && !to.pinned : !to;
      const changes = [
        ...changesOf(row).filter((other) => other.id !== id),
        ...(asPublished ? [] : [change]),
      ];
      const data = { changes: json(changes), version: randomUUID(), edited: true };
      return new Draft(await tx.draft.update({ where: { eventId }, data }), timetable).view();
    });
  }
}
