import { Injectable } from '@nestjs/common';
import { type Catalog, findTest, isParallelSeries, KIT_VOCABULARIES, whyByHand } from '#catalog';
import { ACK_LIMITS } from '#endpoints';
import { InputError } from '#errors';
import { CHANNEL_NAMES, kitOf, roundsOf } from '#simulation';
import { audit } from '../../access/audit/audit';
import { Database } from '../../platform/database/database';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { JobQueue } from '../../platform/jobs/job-queue';
import { checkLineOrder, LINE_JOB, runsOnLine } from '../lines/line-order';
import { sheetInputsNow, gateSheets, type Sheet, loadSession } from '../../testing/sessions/sheets';
import { checkConsent } from '../../testing/sessions/withdrawals';
import { checkRoom } from '../../testing/storage/quota';
import { catalogInForce, planSimulation, type SimulationOrder } from '../orders/simulation-plan';
import { VIRTUAL_JOB } from './virtual-runs';

/** Each call is about half a megabyte of audio. */
const MAX_RECORDED_CALLS = 300;

function chooseTests(tests: Sheet['tests'], { testIds: wanted, replace }: In<'simulate'>['body']): string[] {
  const untouched = tests
    .filter(({ applicable, run }) => applicable && (!run?.length || run.undone))
    .map(({ testId }) => testId);
  if (!wanted && untouched.length === 0)
    throw conflict('Every test that applies has been run, or is run by hand. Name the tests to run again.');
  for (const id of wanted ?? []) {
    const test = tests.find(({ testId }) => testId === id);
    if (!test) throw new InputError(`${id} is not on this sheet.`);
    if (!test.applicable) throw conflict(`${id} does not apply to these devices.`, test.missing);
    if (test.run?.verdict && replace === false)
      throw conflict(`${id} has the verdict ${test.run.verdict} by now. Read it before you replace it.`);
    if (test.run?.length && !test.run.undone && !test.run.verdict)
      throw conflict(`${id} is under way. Finish or close that attempt first.`);
  }
  return wanted ? [...new Set(wanted)] : untouched;
}

function checkRecordings(catalog: Catalog, order: SimulationOrder): void {
  const { recordings, parallel, testIds } = order;
  const inParallel = testIds.some((id) => isParallelSeries(findTest(catalog, id)));
  if (recordings && roundsOf(order) * (inParallel ? parallel : 1) > MAX_RECORDED_CALLS) {
    throw new InputError(
      `At most ${MAX_RECORDED_CALLS} calls of a series are recorded. Make fewer, or switch recordings off.`,
    );
  }
}

@Injectable()
export class SimulatorsService {
  constructor(
    private readonly db: Database,
    private readonly queue: JobQueue,
  ) {}

  options(): Awaited<Out<'getSimulatorOptions'>> {
    const faultsByKit = Object.fromEntries(
      [...KIT_VOCABULARIES.keys()].map((kit) => [
        kit,
        (kitOf({ kit })?.faults ?? []).map((fault) => ({ ...fault, caughtAt: [...fault.caughtAt] })),
      ]),
    );
    return {
      channels: [...CHANNEL_NAMES],
      ackLimits: ACK_LIMITS,
      faults: faultsByKit['in-band'],
      faultsByKit,
    };
  }

  async simulate({ member, sessionId, technology, query, body }: In<'simulate'>): Out<'simulate'> {
    const retried = await this.db.job.findFirst({
      where: { sessionId, input: { path: ['key'], equals: body.key } },
    });
    if (retried) return retried;

    const session = await loadSession(this.db, sessionId);
    if (session.status !== 'confirmed')
      throw conflict(`This session is ${session.status}, so it takes no results.`);
    const sheet = gateSheets(session, sheetInputsNow(session)).find((of) => of.technology === technology);
    if (!sheet) throw notFound('sheet');
    const onLine = session.devices.some(({ device }) => !device.simulated);
    const { catalog } = catalogInForce(session, technology);
    const playable = sheet.tests.filter(({ testId }) => {
      const test = catalog.tests.find(({ id }) => id === testId);
      const byHand = test && whyByHand(catalog, test);
      if (byHand && body.testIds?.includes(testId)) throw conflict(`${testId} is run by hand. ${byHand}`);
      return body.testIds ?? (test && !byHand && (!onLine || runsOnLine(session, test)));
    });

    const order: SimulationOrder = { ...body, technology, testIds: chooseTests(playable, body) };
    checkRecordings(catalog, order);
    await checkRoom(this.db, member.companyId);
    const { record } = await planSimulation(this.db, sessionId, order, order.testIds[0]);
    if (onLine) await checkLineOrder(this.db, session, { ...order, faults: record.faults });
    await checkConsent(this.db, sessionId, query);
    await audit(this.db, member, 'simulation.started', order, session);
    return this.queue.submit(onLine ? LINE_JOB : VIRTUAL_JOB, member, order, sessionId);
  }
}
