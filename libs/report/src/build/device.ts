import { groupBy } from '#totals';
import { type DeviceReport, deviceReportSchema } from '../model/overviews';
import { callsOf, kpiPools } from './calls';
import { ReportCatalogs } from './catalogs';
import { describeDevice, deviceLabel, deviceName, distinctDevices } from './devices';
import { annulmentStatement, buildHead } from './head';
import type { DeviceInput, EventInput, IssueInput, SessionInput } from './input';
import { noteOn } from './note';
import { byTest, reportable, type Result, resultsOf, sessionLine, totalsByOrigin } from './results';
import { markOfTest } from './text-origin';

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
  const catalogs = new ReportCatalogs(event, sessions);
  const perSession = resultsOf(sessions, catalogs).map((part) => part.filter(tookPart));
  const results = perSession.flat();
  const sheets = perSession.flatMap((part) => [...groupBy(part, ({ technology }) => technology).values()]);
  const partners = distinctDevices(sessions).filter(isPartner);
  const partnerIds = ({ devices }: SessionInput): string[] => devices.filter(isPartner).map(({ id }) => id);

  return deviceReportSchema.parse({
    ...buildHead({
      title: deviceLabel(deviceName(device)),
      event,
      catalogs,
      sessions,
      issue,
      results,
      statements: annulmentStatement(allSessions.filter(tookPart)),
    }),
    kind: 'device',
    device: describeDevice(device, sessions, catalogs),
    partners: partners.map(deviceName),
    totals: totalsByOrigin(results, catalogs),
    sessions: sessions.map((session, i) => ({
      ...sessionLine(session, perSession[i], catalogs),
      deviceIds: partnerIds(session),
    })),
    matrix: {
      columns: sheets.map(([{ session, technology }]) => ({
        sessionId: session.id,
        technology,
        partnerIds: partnerIds(session),
      })),
      rows: byTest(results, catalogs).map(([test]) => ({
        ...test,
        cells: sheets.map((sheet) => {
          const result = sheet.find((candidate) => candidate.test.id === test.id);
          return result ? cellOf(result, device, catalogs) : null;
        }),
      })),
    },
    kpis: kpiPools(sessions.flatMap(callsOf).filter(tookPart), catalogs, partners),
  } satisfies DeviceReport);
}

function cellOf(
  { test, catalog, input, outcome, state }: Result,
  device: DeviceInput,
  catalogs: ReportCatalogs,
): Cell {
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
    ...(state?.skippedChecks && { skippedChecks: state.skippedChecks }),
    ...catalogs.reference(catalog),
    ...markOfTest(test, catalog),
  };
}
