import { type DeviceReport, deviceReportSchema } from '../model/overviews';
import { callsOf, kpiPools } from './calls';
import { describeDevice, deviceLabel, deviceName, distinctDevices } from './devices';
import { annulmentStatement, buildHead } from './head';
import type { DeviceInput, EventInput, IssueInput, SessionInput } from './input';
import { noteOn } from './note';
import { groupBy, reportable, type Result, resultsOf, sessionLine, totalsByOrigin } from './results';

type Cell = DeviceReport['matrix']['rows'][number]['cells'][number];

/** @param allSessions May hold other devices' sessions; they are left out. */
export function buildDeviceReport(
  event: EventInput,
  device: DeviceInput,
  allSessions: readonly SessionInput[],
  issue: IssueInput,
): DeviceReport {
  const tookPart = ({ devices }: { devices: readonly DeviceInput[] }): boolean =>
    devices.some(({ id }) => id === device.id);
  const isPartner = ({ role }: DeviceInput): boolean => role !== device.role;
  const sessions = reportable(allSessions).filter(tookPart);
  const perSession = resultsOf(sessions, event.catalog).map((part) => part.filter(tookPart));
  const results = perSession.flat();
  const sheets = perSession.flatMap((part) => [...groupBy(part, ({ technology }) => technology).values()]);
  const tests = event.catalog.tests.filter((test) => results.some((result) => result.test === test));
  const partners = distinctDevices(sessions).filter(isPartner);
  const partnerIds = ({ devices }: SessionInput): string[] => devices.filter(isPartner).map(({ id }) => id);

  return deviceReportSchema.parse({
    ...buildHead({
      title: deviceLabel(deviceName(device)),
      event,
      sessions,
      issue,
      results,
      statements: annulmentStatement(allSessions.filter(tookPart)),
    }),
    kind: 'device',
    device: describeDevice(device, sessions, event.catalog),
    partners: partners.map(deviceName),
    totals: totalsByOrigin(results),
    sessions: sessions.map((session, i) => ({
      ...sessionLine(session, perSession[i]),
      deviceIds: partnerIds(session),
    })),
    matrix: {
      columns: sheets.map(([{ session, technology }]) => ({
        sessionId: session.id,
        technology,
        partnerIds: partnerIds(session),
      })),
      rows: tests.map((test) => ({
        ...test,
        cells: sheets.map((sheet) => {
          const result = sheet.find((candidate) => candidate.test === test);
          return result ? cellOf(result, device) : null;
        }),
      })),
    },
    kpis: kpiPools(sessions.flatMap(callsOf).filter(tookPart), event, partners),
  } satisfies DeviceReport);
}

function cellOf({ input, outcome, state }: Result, device: DeviceInput): Cell {
  const run = input.runs.at(-1);
  const last = state && {
    ...state,
    faults: run?.simulator?.faults ?? [],
  };
  return {
    outcome,
    attempts: input.runs.length,
    revision: run?.devices.find(({ deviceId }) => deviceId === device.id)?.revision ?? null,
    note: noteOn(input.missing ?? [], input.runs.length, last),
    ...(state?.lineOnly && { lineOnly: state.lineOnly }),
  };
}
