import { Injectable } from '@nestjs/common';
import { findTest, takesCalls } from '#catalog';
import { InputError } from '#errors';
import type { Tx } from '../../platform/database/database';
import type { CallRecord } from '../../generated/client';
import { notFound } from '../../platform/http/refusal';
import { catalogByHash } from '../../setup/catalogs/stored-catalogs';
import { RunLog } from '../runs/run-log';
import type { SessionInChange } from '../sessions/session-changes';
import { gateSheets, loadSession } from '../sessions/sheets';

export type CallPlace = Pick<
  CallRecord,
  'sessionId' | 'technology' | 'testId' | 'runId' | 'ivsId' | 'simulated'
>;

interface Placing {
  testId?: string;
  attempt?: number;
  ivsId?: string;
}

/** Decides where the calls that people record belong. Whether they are simulated is never theirs to say. */
@Injectable()
export class CallPlaces {
  constructor(private readonly runs: RunLog) {}

  async find(
    tx: Tx,
    { id: sessionId }: SessionInChange,
    technology: string,
    placing: Placing,
  ): Promise<CallPlace> {
    const session = await loadSession(tx, sessionId);
    const sheet = gateSheets(session).find((of) => of.technology === technology);
    if (!sheet) throw notFound('sheet');
    const ends = session.devices
      .map(({ device }) => device)
      .filter(({ id, role }) => role === 'PSAP' || id === (placing.ivsId ?? id));
    const vehicles = ends.filter(({ role }) => role === 'IVS');
    if (vehicles.length === 0) throw new InputError('That IVS is not in this session.');
    const place = {
      sessionId,
      technology,
      ivsId: vehicles.length === 1 ? vehicles[0].id : null,
      simulated: ends.some(({ simulated }) => simulated),
    };
    if (!placing.testId) return { ...place, testId: null, runId: null };

    const { testId } = placing;
    const attempts = session.runs.filter((run) => run.technology === technology && run.testId === testId);
    const attempt = placing.attempt ?? Math.max(1, attempts.length);
    if (attempt > Math.max(1, attempts.length)) throw notFound('attempt');
    const hash = attempts.at(attempt - 1)?.catalogHash ?? sheet.catalogHash;
    if (!takesCalls(findTest(await catalogByHash(tx, hash), testId)))
      throw new InputError(`${testId} is no performance test, so it takes no call records.`);
    const run = attempts.at(attempt - 1) ?? (await this.runs.open(tx, { sessionId, technology, testId }));
    return { ...place, testId, runId: run.id };
  }
}
