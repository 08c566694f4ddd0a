import { BUILT_IN_CATALOGS, type CatalogDocument } from '#catalog';
import type { AckCounts } from '#endpoints';
import { catalogHash } from '#forms';
import { bearerField, bearerOf } from '#kpi';
import { LINE_ONLY_MEANING } from '#test-run';
import { groupBy } from '#totals';
import { FORMAT, FORMAT_VERSION, type Head } from '../model/common';
import type { ReportCatalogs } from './catalogs';
import type { EventInput, IssueInput, SessionInput } from './input';
import { approvalOf, isAnnulled, type Result } from './results';
import { ruleApplied } from './rewording';
import { runsOf } from './sources';
import { isBuiltIn, markOfKpi, markOfReading, standardOf } from './text-origin';

const NO_TYPE_APPROVAL =
  'This report records interoperability tests between particular devices on particular days. It is not a type approval, a certification or a statement of conformity.';
const SIMULATOR =
  'A simulator took part. Its modem has not been proven against a real device or the 3GPP test vectors, and its network is a model.';
const BUILTIN_PROFILE =
  'The coding profile "builtin" uses tables of our own in place of those in TS 26.268. With it a simulator cannot exchange an MSD with a real device.';
const BUILTIN_PROFILE_OVER_IMS =
  "That limit is the in-band modem's: an MSD in a SIP message needs no tables.";
export const NG_TESTS_ARE_OURS =
  "The NG-eCall tests are ecall-interop's own, written after RFC 8147. They are not ETSI TS 103 683, and passing them shows no conformance to it.";
const LINE_ONLY = `Some steps are marked "line only": ${LINE_ONLY_MEANING}. An OK with such a step does not show that the device displayed or played what it received.`;
const KEPT_APART =
  'In-band eCall and NG-eCall each have their own tests and KPIs. No KPI pools calls of both.';
const SKIPPED_CHECK =
  'Some tests are marked "main check skipped". An OK with that mark does not show what the test is for.';

const acksStatement = ({ link, application }: AckCounts): string =>
  `The simulated PSAP was set to send ${link} link-layer and ${application} application-layer acknowledgements of an MSD. Each blocks the voice channel for 0.4 s.`;

const NG_TEST_IDS = new Set(
  BUILT_IN_CATALOGS.filter((of) => bearerOf(of) === 'ims').flatMap(({ tests }) => tests.map(({ id }) => id)),
);

interface HeadInput {
  title: string;
  event: EventInput;
  catalogs: ReportCatalogs;
  sessions: readonly SessionInput[];
  issue: IssueInput;
  results: readonly Result[];
  statements?: readonly string[];
}

export function buildHead({
  title,
  event,
  catalogs,
  sessions,
  issue,
  results,
  statements = [],
}: HeadInput): Head {
  const unapprovedSessions = sessions.filter((s) => !['approved', 'upheld'].includes(approvalOf(s))).length;
  const codingProfiles = profilesOf(sessions);
  const simulated =
    codingProfiles.length > 0 ||
    sessions.some(({ devices, calls }) => [...devices, ...calls].some((part) => part.simulated));
  const acks = acksOf(sessions);
  const { used, firstRevisionOnly, rules } = catalogs;
  const sets = rules.sets.map((set) => ({ ...set, timers: timersOf(set.timers, catalogs, simulated) }));
  return {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    title,
    status: issue.draft || unapprovedSessions > 0 ? 'draft' : 'final',
    unapprovedSessions,
    revision: (issue.replaces?.revision ?? 0) + 1,
    replaces: issue.replaces?.hash ?? null,
    issuedAt: issue.at,
    event: { ...event, timers: timersOf(rules.timers, catalogs, simulated) },
    basis: {
      standard: [...new Set(used.map(standardOf))].join('; '),
      catalogVersion: used.map(({ version }) => version).join(', '),
      ...(!firstRevisionOnly && definitionsOf(catalogs)),
      ...(sets.length > 0 && { rules: sets }),
      codingProfiles,
      ...(acks.length > 0 && { acks }),
      statements: [
        NO_TYPE_APPROVAL,
        ...(used.some(hasOurNgTests) ? [NG_TESTS_ARE_OURS] : []),
        ...(simulated ? [SIMULATOR] : []),
        ...(codingProfiles.includes('builtin') ? [BUILTIN_PROFILE] : []),
        ...(codingProfiles.includes('builtin') && catalogs.bearers.includes('ims')
          ? [BUILTIN_PROFILE_OVER_IMS]
          : []),
        ...acks.map(acksStatement),
        ...(results.some(({ state }) => state?.lineOnly) ? [LINE_ONLY] : []),
        ...(results.some(({ skippedChecks }) => skippedChecks) ? [SKIPPED_CHECK] : []),
        ...catalogStatements(catalogs),
        ...rules.statements,
        ...statements,
      ],
      readings: readingsOf(
        used,
        results,
        sessions.some(({ calls }) => calls.length > 0),
      ),
    },
  };
}

/** By the tests' ids, so that no copy sheds the statement by taking another name or kit. */
const hasOurNgTests = ({ tests }: CatalogDocument): boolean => tests.some(({ id }) => NG_TEST_IDS.has(id));

/** A reader must learn that results were left out. */
export function annulmentStatement(sessions: readonly SessionInput[]): string[] {
  const { length } = sessions.filter(isAnnulled);
  return length > 0 ? [`Sessions left out because the organiser annulled their results: ${length}.`] : [];
}

function definitionsOf({
  used,
  groups,
  bearers,
  kpiOptions,
}: ReportCatalogs): Pick<Head['basis'], 'catalogs' | 'groups' | 'kpis'> {
  return {
    catalogs: used.map((catalog) => ({
      version: catalog.version,
      hash: catalogHash(catalog),
      standard: standardOf(catalog),
      builtIn: isBuiltIn(catalog),
    })),
    groups,
    kpis: bearers.flatMap((bearer) =>
      kpiOptions[bearer].definitions.map((definition) => ({
        ...definition,
        ...bearerField(bearer),
        ...markOfKpi(definition),
      })),
    ),
  };
}

function catalogStatements({ used, bearers, gradedAsRecorded }: ReportCatalogs): string[] {
  const taken = gradedAsRecorded
    ? 'KPI thresholds are those under which the calls were recorded. Titles and IFS items'
    : 'Titles, IFS items and KPI thresholds';
  const own = used.filter((catalog) => !isBuiltIn(catalog));
  const several = `These results come from ${used.length} catalogues, and each run was judged by the one that it ran under. ${taken} are those of the first of these that has them: ${used.map(({ version }) => version).join(', ')}.`;
  return [
    ...own.map(
      ({ version }) =>
        `The catalogue ${version} is the organiser's. What is not the text of a built-in standard is marked.`,
    ),
    ...(bearers.length > 1 ? [KEPT_APART] : []),
    ...(used.length > bearers.length ? [several] : []),
  ];
}

/** The simulators have timers of their own, whatever the catalogues define. */
function timersOf(
  timers: Record<string, number>,
  { used, firstRevisionOnly }: ReportCatalogs,
  simulated: boolean,
): Record<string, number> {
  if (simulated || firstRevisionOnly) return timers;
  const defined = new Set(used.flatMap((catalog) => catalog.timers.map(({ name }) => name)));
  return Object.fromEntries(Object.entries(timers).filter(([name]) => defined.has(name)));
}

/** Those of each catalogue that bear on the results under it. */
function readingsOf(
  used: readonly CatalogDocument[],
  results: readonly Result[],
  hasCalls: boolean,
): Head['basis']['readings'] {
  const cited = used.flatMap((catalog) => {
    const testIds = new Set(results.filter((of) => of.catalog === catalog).map(({ test }) => test.id));
    return [...catalog.readings, ...catalog.kpiReadings]
      .filter(
        (reading) =>
          !reading.tests ||
          reading.tests.some((id) => testIds.has(id)) ||
          (hasCalls && catalog.kpiReadings.includes(reading)),
      )
      .map((reading) => ({ reading, version: catalog.version }));
  });
  return [...groupBy(cited, ({ reading }) => `${reading.id} ${reading.text}`).values()].map((alike) => ({
    ...alike[0].reading,
    text: ruleApplied(alike[0].reading.text),
    ...markOfReading(alike[0].reading),
    ...(alike.length < used.length && { onlyIn: alike.map(({ version }) => version) }),
  }));
}

/** As the runs recorded them: the event's setting may have changed since. */
function acksOf(sessions: readonly SessionInput[]): AckCounts[] {
  const used = sessions.flatMap(runsOf).flatMap((run) => run.simulator?.acks ?? []);
  const distinct = new Map(used.map((acks) => [`${acks.link} ${acks.application}`, acks]));
  return [...distinct.values()].sort((a, b) => a.link - b.link || a.application - b.application);
}

function profilesOf(sessions: readonly SessionInput[]): string[] {
  const profiles = sessions.flatMap((session) => [
    ...runsOf(session).map((run) => run.simulator?.profile),
    ...session.calls.map((call) => call.profile),
  ]);
  return [...new Set(profiles)].filter((name) => typeof name === 'string').sort();
}
