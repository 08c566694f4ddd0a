import { randomUUID } from 'node:crypto';
import type { RunningService } from '#api';
import type { RunAction } from '#contract';
import {
  approve,
  daysFromNow,
  type Meeting,
  publishSchedule,
  SHORT_PROGRAMME,
  simulate,
  simulateOverIms,
} from './actions';
import { assemble, type Cast, invite, type Vendor } from './cast';

async function book({ organiser, event }: Cast, ivs: Vendor, psap: Vendor, slotId: string): Promise<Meeting> {
  const { id } = await organiser.api.createSession({
    eventId: event.id,
    body: { deviceIds: [ivs.deviceId, psap.deviceId], slotId },
  });
  return { sessionId: id, ivs, psap };
}

/** The plan differs from run to run, so a free slot has to be looked for. */
async function propose({ event }: Cast, { api, deviceId }: Vendor, partner: Vendor): Promise<void> {
  const { items } = await api.findPartners({ deviceId, query: { all: true } });
  const slotId = items.find(({ device }) => device.id === partner.deviceId)?.freeSlotIds.at(-1);
  if (!slotId) throw new Error(`${partner.name} has no free slot for a proposal.`);
  await api.proposeSession({ eventId: event.id, body: { deviceIds: [partner.deviceId, deviceId], slotId } });
}

async function beginByHand({ sessionId, ivs, psap }: Meeting): Promise<void> {
  const record = (who: Vendor, testId: string, position: number, action: RunAction): Promise<unknown> =>
    who.api.recordResult({
      sessionId,
      technology: 'GSM',
      testId,
      body: { key: randomUUID(), position, action },
    });
  await record(psap, 'TD_BAS_01', 0, { type: 'pass-all' });
  await record(ivs, 'TD_BAS_03', 0, { type: 'step', step: 1, result: 'done' });
  await record(psap, 'TD_BAS_03', 1, { type: 'step', step: 2, result: 'pass' });
}

/** What `serve --demo` opens on: yesterday's sessions run, one under way, and the rest scheduled. */
export async function seedHalfRunEvent(service: RunningService): Promise<void> {
  const cast = await assemble(service, { startsOn: daysFromNow(-1), endsOn: daysFromNow(3) }, 8);
  const { event, vendors } = cast;
  const [alder, birch, cedar, elm, fir, oak, damson, hazel] = vendors;
  await invite(service, cast, 'Alder tester', { role: 'tester', companyId: alder.companyId });
  await invite(service, cast, 'Demo observer', { role: 'observer' });

  const [first, second, third] = event.slots;
  const upcoming = event.slots.filter(({ endsAt }) => new Date(endsAt) > new Date());
  // The last six get approved: two groups without a company twice, so the wall shows one and keeps one back.
  const pairs = [
    [alder, fir, first],
    [cedar, elm, first],
    [birch, oak, first],
    [cedar, fir, second],
    [damson, hazel, second],
    [birch, elm, second],
    [damson, oak, third],
    [alder, hazel, third],
  ] as const;
  const past: Meeting[] = [];
  for (const [ivs, psap, slot] of pairs) past.push(await book(cast, ivs, psap, slot.id));
  await beginByHand(await book(cast, alder, elm, upcoming[0].id));
  await publishSchedule(cast);
  await propose(cast, oak, alder);

  await Promise.all(
    past.map(async (meeting, seed) => {
      await simulate(meeting, { seed, testIds: SHORT_PROGRAMME, channel: 'g711', recordings: seed < 4 });
      await simulateOverIms(meeting, { seed, recordings: true });
    }),
  );
  const [awaited, disputed, approved, ...others] = past;
  await approve(awaited.sessionId, awaited.psap);
  for (const { sessionId, ivs, psap } of [approved, ...others]) await approve(sessionId, ivs, psap);
  await approved.ivs.api.signSessionReport({ sessionId: approved.sessionId });
  await cedar.api.disputeSession({
    sessionId: disputed.sessionId,
    body: { comment: 'We believe the second MSD was requested too early.' },
  });
}
