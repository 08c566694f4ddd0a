import { join, resolve } from 'node:path';
import type { RunningService } from '#api';
import type { ReportView } from '#contract';
import { verifyReport } from '#report';
import { MIB, readInput, writeOutput } from '../files';
import { progress } from '../output';
import {
  approve,
  daysFromNow,
  type Meeting,
  publishSchedule,
  SHORT_PROGRAMME,
  simulate,
  simulateOverIms,
} from './actions';
import { assemble, type Cast, type Person } from './cast';

const titleOf = ({ ivs, psap }: Meeting): string => `${ivs.name} with ${psap.name}`;

async function runSession(cast: Cast, meeting: Meeting, everyTest: boolean, seed: number): Promise<void> {
  const { sessionId, ivs, psap } = meeting;
  if (everyTest)
    await simulate(meeting, { seed }, (message) => progress(`  ${titleOf(meeting)}: ${message}`));
  else await simulate(meeting, { seed, testIds: SHORT_PROGRAMME, channel: 'g711', recordings: false });
  await simulateOverIms(meeting, { seed, recordings: everyTest });
  await approve(sessionId, ivs, psap);
  const { items } = await ivs.api.listSessions({
    eventId: cast.event.id,
    query: { deviceId: psap.deviceId },
  });
  const verdicts = items.find(({ id }) => id === sessionId)?.results?.verdicts;
  progress(`  ${titleOf(meeting)}: ${verdicts?.OK} OK, ${verdicts?.NO} NO; approved by both`);
}

/** Signs one report of each kind, saves it as PDF and JSON, and verifies the files as a customer would. */
async function saveReports(
  { organiser, event }: Cast,
  shown: Meeting,
  failing: Meeting,
  folder: string,
): Promise<string[]> {
  const eventId = event.id;
  const signings: [string, Person, Promise<ReportView>][] = [
    ['session', shown.ivs, shown.ivs.api.signSessionReport({ sessionId: shown.sessionId })],
    [
      'session-with-a-fault',
      failing.ivs,
      failing.ivs.api.signSessionReport({ sessionId: failing.sessionId }),
    ],
    ['device', shown.psap, shown.psap.api.signDeviceReport({ deviceId: shown.psap.deviceId })],
    ['event', organiser, organiser.api.signEventReport({ eventId, body: { named: false } })],
    ['event-named', organiser, organiser.api.signEventReport({ eventId, body: { named: true } })],
  ];
  await Promise.all(signings.map(([, , signing]) => signing));
  const certificates = await (await organiser.api.downloadCertificates()).text();
  await writeOutput(join(folder, 'certificate.pem'), certificates);

  const paths: string[] = [];
  for (const [name, { api }, signing] of signings) {
    for (const format of ['pdf', 'json'] as const) {
      const path = resolve(folder, `${name}.${format}`);
      const download = await api.downloadReport({ eventId, reportId: (await signing).id, query: { format } });
      await writeOutput(path, new Uint8Array(await download.arrayBuffer()));
      const { valid, trusted, reason } = await verifyReport(await readInput(path, 32 * MIB), [certificates]);
      if (!valid || !trusted) throw new Error(`${path} does not verify: ${reason}`);
      progress(`  ${name}.${format}: intact and trusted`);
      paths.push(path);
    }
  }
  return paths;
}

/** Runs a small event through the service's API, from IFS forms to reports on disk. */
export async function runWholeEvent(
  service: RunningService,
  folder: string,
  seed: number,
): Promise<string[]> {
  progress('Inviting six fictional vendors and importing their IFS forms');
  const cast = await assemble(service, { startsOn: daysFromNow(2), endsOn: daysFromNow(2) });
  progress('Scheduling');
  const meetings = await publishSchedule(cast);
  const [alder, , cedar, elm] = cast.vendors;
  const [shown, failing] = [alder, cedar].flatMap((ivs) =>
    meetings.filter((of) => of.ivs === ivs && of.psap === elm),
  );

  progress(
    `Running ${meetings.length} sessions between simulators: one with all in-band tests over AMR 12.2, the others with four over G.711. Pairs with LTE add three NG-eCall tests`,
  );
  await Promise.all(
    meetings.map((meeting, index) => runSession(cast, meeting, meeting === shown, (seed + index) % 2 ** 32)),
  );
  progress('Signing and verifying reports');
  return saveReports(cast, shown, failing, folder);
}
