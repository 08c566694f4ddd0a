import { z } from 'zod';
import {
  authored,
  catalogHash,
  dateInput,
  id,
  instant,
  instantInput,
  line,
  name,
  page,
  paging,
  technologyIds,
  technologyId,
  testId,
  withAtMost,
} from './fields';
import { defineRoutes } from './route';

const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Must be HH:MM');

/** The hours of each day, in the event's zone. Slots are cut from what the breaks leave. */
export const dayPlan = z.object({
  opens: timeOfDay,
  closes: timeOfDay,
  slotMinutes: z.number().int().min(15).max(720),
  breaks: z.array(z.object({ from: timeOfDay, to: timeOfDay, label: line(40).default('Break') })).max(12),
});
export type DayPlan = z.infer<typeof dayPlan>;

const bands = z.object({ highQuality: z.number(), standard: z.number(), basic: z.number() });
const thresholdSet = z.object({
  name,
  kpis: z.strictObject({ 1: bands, 2: bands, 3: bands, 4: bands, 5: bands }).partial(),
});

export const ackCounts = z.strictObject({
  link: z.number().describe('LL-ACKs'),
  application: z.number().describe('AL-ACKs'),
});

const eventSettings = z.strictObject({
  name,
  venue: line(),
  startsOn: dateInput,
  endsOn: dateInput,
  /** An IANA name, such as Europe/Berlin. */
  timeZone: line(60),
  day: dayPlan,
  technologies: technologyIds,
  testsInScope: z.array(testId).min(1).max(1500),
  /** With none, a slot holds any number of sessions. */
  testBeds: z.array(line(40).min(1)).max(500),
  /** Seconds by timer name. Timers left out keep their value. */
  timers: withAtMost(250, z.record(line(20), z.number())),
  /** How many acknowledgements the simulated PSAP sends. A count left out keeps its value. */
  acks: ackCounts.partial().optional(),
  /** National thresholds, graded beside the standard's. */
  kpiThresholds: z.array(thresholdSet).max(30),
  registrationDeadline: instantInput.nullable(),
  ifsDeadline: instantInput.nullable(),
});
export type EventSettings = z.infer<typeof eventSettings>;

export const slot = z.object({ id, startsAt: instant, endsAt: instant });
export type Slot = z.infer<typeof slot>;

const eventSummary = z.object({
  id,
  name: z.string(),
  venue: z.string(),
  startsOn: z.string(),
  endsOn: z.string(),
  timeZone: z.string(),
});

export const catalogUse = z.object({ hash: catalogHash, technologies: z.array(technologyId) });

export const event = eventSummary.extend({
  catalogVersion: z.string().describe('Of several catalogues, their versions with commas between'),
  catalogs: z.array(catalogUse).describe('The catalogues in force, each for its own technologies'),
  day: dayPlan,
  slots: z.array(slot),
  technologies: z.array(technologyId),
  testsInScope: z.array(z.string()),
  testBeds: z.array(z.string()),
  timers: z.record(z.string(), z.number()),
  acks: ackCounts,
  kpiThresholds: z.array(thresholdSet),
  registrationDeadline: instant.nullable(),
  ifsDeadline: instant.nullable(),
});
export type EventView = z.infer<typeof event>;

export const auditEntry = z.object({
  id: z.number(),
  sessionId: id.nullable(),
  author: authored.author,
  action: z.string(),
  detail: z.unknown(),
  at: instant,
});
export type AuditEntry = z.infer<typeof auditEntry>;

export const eventRoutes = defineRoutes({
  listEvents: {
    method: 'GET',
    path: '/api/events',
    summary: 'My events',
    query: paging,
    response: page(eventSummary),
  },
  createEvent: {
    method: 'POST',
    path: '/api/events',
    summary: 'Create an event, with me as its organiser',
    body: eventSettings.partial().required({ name: true, startsOn: true, endsOn: true, timeZone: true }),
    response: event,
  },
  getEvent: {
    method: 'GET',
    path: '/api/events/:eventId',
    summary: "An event's settings and slots",
    response: event,
  },
  updateEvent: {
    method: 'PATCH',
    path: '/api/events/:eventId',
    summary: 'Change settings. A slot or test bed that holds a session cannot go',
    body: eventSettings.partial(),
    response: event,
  },
  copyEvent: {
    method: 'POST',
    path: '/api/events/:eventId/copies',
    summary:
      'Start a new event from this one: its settings and, if asked, its companies and devices, never its results',
    body: z.object({ name, startsOn: dateInput, withCompanies: z.boolean().default(false) }),
    response: event,
  },
  getEventAudit: {
    method: 'GET',
    path: '/api/events/:eventId/audit',
    summary: 'Who did what and when, newest first',
    query: paging,
    response: page(auditEntry),
  },
});
