import { conflict } from './refusal';

/** How many of each thing may be stored: far above what an event brings, to stop a script that has run away. */
const QUOTAS = {
  'companies in an event': 2000,
  'open invitations to a company, or outside any': 1000,
  'catalogues brought to an event': 1000,
  'devices of a company': 100,
  'revisions of a device': 1000,
  'practice sessions of a device': 1000,
  'sessions that a company has proposed or accepted': 5000,
  'attempts at a test on one sheet': 1000,
  'entries in an attempt': 5000,
  'comments in a session': 2000,
  'MSD comparisons in a session': 2000,
  'attachments in a session': 1000,
  'call logs in a session': 1000,
  'calls recorded one by one on a sheet': 20_000,
} as const;

/** Refuses to add one to the `stored` that there are, if that would be too many. */
export function checkQuota(what: keyof typeof QUOTAS, stored: number): void {
  if (stored >= QUOTAS[what]) throw conflict(`The limit is ${QUOTAS[what].toLocaleString('en')} ${what}.`);
}
