import { KPI_READINGS } from '#kpi';
import { FORMAT, FORMAT_VERSION, type Head } from '../model/common';
import type { EventInput, IssueInput, SessionInput } from './input';
import { approvalOf, isAnnulled } from './results';

const NO_TYPE_APPROVAL =
  'This report records interoperability tests between particular devices on particular days. It is not a type approval, a certification or a statement of conformity.';
const SIMULATOR =
  'A simulator took part. Its modem has not been proven against a real device or the 3GPP test vectors, and its network is a model.';
const BUILTIN_PROFILE =
  'The coding profile "builtin" uses tables of our own in place of those in TS 26.268. With it a simulator cannot exchange an MSD with a real device.';

interface HeadInput {
  title: string;
  event: EventInput;
  sessions: readonly SessionInput[];
  issue: IssueInput;
  /** The tests whose readings bear on the report. */
  testIds: readonly string[];
  statements?: readonly string[];
}

export function buildHead({ title, event, sessions, issue, testIds, statements = [] }: HeadInput): Head {
  const unapprovedSessions = sessions.filter((s) => !['approved', 'upheld'].includes(approvalOf(s))).length;
  const codingProfiles = profilesOf(sessions);
  const simulated =
    codingProfiles.length > 0 ||
    sessions.some(({ devices, calls }) => [...devices, ...calls].some((part) => part.simulated));
  const hasCalls = sessions.some(({ calls }) => calls.length > 0);
  const readings = [...event.catalog.readings, ...KPI_READINGS].filter(
    (reading) =>
      !reading.tests ||
      reading.tests.some((id) => testIds.includes(id)) ||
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
      statements: [
        NO_TYPE_APPROVAL,
        ...(simulated ? [SIMULATOR] : []),
        ...(codingProfiles.includes('builtin') ? [BUILTIN_PROFILE] : []),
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

function profilesOf(sessions: readonly SessionInput[]): string[] {
  const profiles = sessions.flatMap(({ sheets, calls }) => [
    ...sheets.flatMap(({ tests }) => tests.flatMap(({ runs }) => runs.map((run) => run.simulator?.profile))),
    ...calls.map((call) => call.profile),
  ]);
  return [...new Set(profiles)].filter((name) => typeof name === 'string').sort();
}
