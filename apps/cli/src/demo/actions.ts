import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobView, RequestOf } from '#contract';
import type { Cast, Person, Vendor } from './cast';

export interface Meeting {
  sessionId: string;
  ivs: Vendor;
  psap: Vendor;
}

/** Enough for a call, a resend and a KPI, and they apply to every pair. */
export const SHORT_PROGRAMME = ['TD_BAS_01', 'TD_BAS_03', 'TD_BAS_04', 'TD_PER_PSAP_06'];

/** The same for NG-eCall. */
const SHORT_NG_PROGRAMME = ['NG_MSD_01', 'NG_UPD_01', 'NG_KPI_03'];

const POLL_MS = 200;

export const daysFromNow = (days: number): string =>
  new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

export async function finish(
  { api }: Person,
  started: JobView,
  onProgress?: (message: string) => void,
): Promise<void> {
  let job = started;
  while (!job.finishedAt) {
    await sleep(POLL_MS);
    const { message } = job;
    job = await api.getJob({ jobId: job.id });
    if (job.message && job.message !== message) onProgress?.(job.message);
  }
  if (job.state !== 'done') throw new Error(`The ${job.kind} job is ${job.state}: ${job.message}`);
}

/** Lets the scheduler pair the vendors who have yet to meet, and publishes its plan. */
export async function publishSchedule({ organiser, event, vendors }: Cast): Promise<Meeting[]> {
  const eventId = event.id;
  await finish(
    organiser,
    await organiser.api.generateDraft({ eventId, body: { simulators: false, replanMissed: false } }),
  );
  const { draft } = await organiser.api.getDraft({ eventId });
  await organiser.api.publishDraft({ eventId, body: { version: draft?.version ?? '' } });
  const { items } = await organiser.api.listSessions({ eventId });
  return items.map(({ id, devices }) => {
    const [ivs, psap] = vendors.filter(({ deviceId }) => devices.some((device) => device.id === deviceId));
    return { sessionId: id, ivs, psap };
  });
}

export async function simulate(
  { sessionId, ivs, psap }: Meeting,
  settings: Omit<RequestOf<'simulate'>['body'], 'key'>,
  onProgress?: (message: string) => void,
): Promise<void> {
  const body = { key: randomUUID(), calls: 3, faults: [...ivs.faults, ...psap.faults], ...settings };
  await finish(ivs, await ivs.api.simulate({ sessionId, technology: 'GSM', body }), onProgress);
}

/** Plays a few tests of the LTE sheet, where the pair has one. */
export async function simulateOverIms(
  { sessionId, ivs, psap }: Meeting,
  settings: { seed: number; recordings: boolean },
): Promise<void> {
  if (!ivs.overIms || !psap.overIms) return;
  const body = { key: randomUUID(), calls: 3, testIds: SHORT_NG_PROGRAMME, channel: 'g711', ...settings };
  await finish(ivs, await ivs.api.simulate({ sessionId, technology: 'LTE', body }));
}

export async function approve(sessionId: string, ...vendors: Vendor[]): Promise<void> {
  for (const { api } of vendors) {
    const { version } = await api.getSession({ sessionId });
    await api.approveSession({ sessionId, body: { version } });
  }
}
