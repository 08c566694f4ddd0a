import { groupBy } from '#totals';
import type { Totals } from '../model/common';
import { type DeviceReport, deviceReportSchema, type MatrixCell } from '../model/overviews';
import { callsOf, kpiPools } from './calls';
import { ReportCatalogs } from './catalogs';
import { describeDevice, deviceLabel, deviceName, distinctDevices } from './devices';
import { attributionOf, failureOf, liesElsewhere } from './faults';
import { annulmentStatement, buildHead } from './head';
import type { DeviceInput, EventInput, IssueInput, SessionInput } from './input';
import { noteOn } from './note';
import { byOrigin, byTest, reportable, reportedTotals, type Result, resultsOf, sessionLine } from './results';
import { describeRun } from './session';
import { markOfTest } from './text-origin';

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
  const totalsOf = (part: readonly Result[]): Totals => {
    const { length: faultElsewhere } = part.filter(
      ({ session, outcome, input }) =>
        outcome === 'NO' && liesElsewhere(attributionOf(session, input.runs.at(-1)!).faultOf, device.role),
    );
    return { ...reportedTotals(part, catalogs), ...(faultElsewhere > 0 && { faultElsewhere }) };
  };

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
    totals: byOrigin(results).map(([origin, part]) => ({ origin, totals: totalsOf(part) })),
    sessions: sessions.map((session, i) => ({
      ...sessionLine(session, perSession[i], catalogs),
      deviceIds: partnerIds(session),
      totals: totalsOf(perSession[i]),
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
  { session, test, catalog, input, outcome, state }: Result,
  device: DeviceInput,
  catalogs: ReportCatalogs,
): MatrixCell {
  const run = input.runs.at(-1);
  const failed = run && outcome === 'NO' ? describeRun(session, test, run, input.runs.length) : null;
  const fault = run && failed ? attributionOf(session, run) : {};
  const last = state && {
    ...state,
    ...fault,
    faults: run?.simulator?.faults ?? [],
  };
  return {
    outcome,
    attempts: input.runs.length,
    revision: run?.devices.find(({ deviceId }) => deviceId === device.id)?.revision ?? null,
    note: noteOn(input.missing ?? [], input.runs.length, last),
    ...(failed?.failedStep && { failure: failureOf(failed.failedStep, test.steps, failed.log) }),
    ...fault,
    ...(run && catalogs.rules.ofRun(session, run)),
    ...(state?.lineOnly && { lineOnly: state.lineOnly }),
    ...(state?.skippedChecks && { skippedChecks: state.skippedChecks }),
    ...catalogs.reference(catalog),
    ...markOfTest(test, catalog),
  };
}
