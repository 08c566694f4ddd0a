import type { AckCounts } from '#endpoints';
import { KPI_READINGS } from '#kpi';
import { LINE_ONLY_MEANING } from '#test-run';
import { FORMAT, FORMAT_VERSION, type Head } from '../model/common';
import type { EventInput, IssueInput, RunInput, SessionInput } from './input';
import { approvalOf, isAnnulled, type Result } from './results';

const NO_TYPE_APPROVAL =
  'This report records interoperability tests between particular devices on particular days. It is not a type approval, a certification or a statement of conformity.';
const SIMULATOR =
  'A simulator took part. Its modem has not been proven against a real device or the 3GPP test vectors, and its network is a model.';
const BUILTIN_PROFILE =
  'The coding profile "builtin" uses tables of our own in place of those in TS 26.268. With it a simulator cannot exchange an MSD with a real device.';
const LINE_ONLY = `Some steps are marked "line only": ${LINE_ONLY_MEANING}. An OK with such a step does not show that the device displayed or played what it received.`;

const acksStatement = ({ link, application }: AckCounts): string =>
  `The simulated PSAP was set to send ${link} link-layer and ${application} application-layer acknowledgements of an MSD. Each blocks the voice channel for 0.4 s.`;

interface HeadInput {
  title: string;
  event: EventInput;
  sessions: readonly SessionInput[];
  issue: IssueInput;
  results: readonly Result[];
  statements?: readonly string[];
}

export function buildHead({ title, event, sessions, issue, results, statements = [] }: HeadInput): Head {
  const unapprovedSessions = sessions.filter((s) => !['approved', 'upheld'].includes(approvalOf(s))).length;
  const codingProfiles = profilesOf(sessions);
  const simulated =
    codingProfiles.length > 0 ||
    sessions.some(({ devices, calls }) => [...devices, ...calls].some((part) => part.simulated));
  const acks = acksOf(sessions);
  const testIds = new Set(results.map(({ test }) => test.id));
  const hasCalls = sessions.some(({ calls }) => calls.length > 0);
  const readings = [...event.catalog.readings, ...KPI_READINGS].filter(
    (reading) =>
      !reading.tests ||
      reading.tests.some((id) => testIds.has(id)) ||
      (hasCalls && KPI_READINGS.includes(reading)),
  );
  return {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    title,
    status: issue.draft || unapprovedSessions > 0 ? 'draft' : 'final',
    unapprovedSessions,
    revision: (issue.replaces?.revision ?? 0) + 1,
    replaces: issue.replaces?.hash ?? null,
    issuedAt: issue.at,
    event,
    basis: {
      standard: event.catalog.standard,
      catalogVersion: event.catalog.version,
      codingProfiles,
      ...(acks.length > 0 && { acks }),
      statements: [
        NO_TYPE_APPROVAL,
        ...(simulated ? [SIMULATOR] : []),
        ...(codingProfiles.includes('builtin') ? [BUILTIN_PROFILE] : []),
        ...acks.map(acksStatement),
        ...(results.some(({ state }) => state?.lineOnly) ? [LINE_ONLY] : []),
        ...statements,
      ],
      readings,
    },
  };
}

/** A reader must learn that results were left out. */
export function annulmentStatement(sessions: readonly SessionInput[]): string[] {
  const { length } = sessions.filter(isAnnulled);
  return length > 0 ? [`Sessions left out because the organiser annulled their results: ${length}.`] : [];
}

const runsOf = ({ sheets }: SessionInput): RunInput[] =>
  sheets.flatMap(({ tests }) => tests.flatMap(({ runs }) => runs));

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
