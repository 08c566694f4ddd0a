import { z } from 'zod';
import {
  deviceRole,
  id,
  instant,
  line,
  MIB,
  name,
  page,
  paging,
  technologyIds,
  technologyId,
  withAtMost,
} from './fields';
import { company } from './people';
import { defineRoutes } from './route';

export const ifsAnswers = z.record(line(60), z.enum(['Y', 'N', 'N/A']));

/** Five catalogues of 200 items. */
const givenAnswers = withAtMost(1000, ifsAnswers);

/** What every participant sees of a device. */
export const deviceSummary = z.object({
  id,
  name: z.string(),
  role: deviceRole,
  /** Null for the event's own simulators. */
  company: company.nullable(),
  simulated: z.boolean(),
});
export type DeviceSummary = z.infer<typeof deviceSummary>;

const deviceListing = deviceSummary.extend({
  technologies: z.array(technologyId),
  parallel: z.number(),
  unavailableSlotIds: z.array(id),
  withdrawn: z.boolean(),
  ifsSubmitted: z.boolean(),
});
export type DeviceListing = z.infer<typeof deviceListing>;

export const revision = z.object({
  id,
  deviceId: id,
  number: z.number(),
  hardware: z.string(),
  software: z.string(),
  ifs: ifsAnswers.nullable(),
  /** Mandatory items answered N. */
  deviations: z.array(z.string()),
  createdAt: instant,
});
export type Revision = z.infer<typeof revision>;

export const reachableAt = { longNumber: z.string().nullable(), sipAddress: z.string().nullable() };

export const device = deviceListing.extend({
  ...reachableAt,
  eventId: id,
  ifsDraft: ifsAnswers.nullable(),
  /** Newest first. */
  revisions: z.array(revision),
});
export type DeviceView = z.infer<typeof device>;

const deviceSettings = z.strictObject({
  name,
  hardware: line(),
  software: line(),
  technologies: technologyIds,
  longNumber: line(40)
    .transform((number) => number.replace(/[\s().\-/]/g, ''))
    .pipe(z.string().regex(/^\+?\d{4,15}$/, 'Must be a telephone number of 4 to 15 digits'))
    .nullable(),
  sipAddress: line(200)
    .regex(/^sip:[^\s<>"]+$/i, 'Must be a SIP address, such as sip:psap@host')
    .nullable(),
  parallel: z.number().int().min(1).max(50),
  unavailableSlotIds: z.array(id).max(2000),
});

const ifsCheck = z.object({
  answers: ifsAnswers,
  /** What stops the form from being submitted. */
  problems: z.array(z.object({ id: z.string().nullable(), message: z.string() })),
  deviations: z.array(z.string()),
  /** The tests in scope that these answers allow, given the right partner. */
  tests: z.array(z.string()),
});
export type IfsCheck = z.infer<typeof ifsCheck>;

const testsMoved = { opened: z.array(z.string()), closed: z.array(z.string()) };

const ifsChange = z.object({
  device,
  changed: z.array(z.object({ id: z.string(), from: z.string().nullable(), to: z.string() })),
  ...testsMoved,
  /** The same for each session, counting only tests that have not run there. */
  sessions: z.array(z.object({ sessionId: id, ...testsMoved })),
});
export type IfsChange = z.infer<typeof ifsChange>;

export const deviceRoutes = defineRoutes({
  listDevices: {
    method: 'GET',
    path: '/api/events/:eventId/devices',
    summary: "The event's devices, without their versions, numbers or IFS answers",
    query: paging.extend({ companyId: id.optional(), role: deviceRole.optional() }),
    response: page(deviceListing),
  },
  createDevice: {
    method: 'POST',
    path: '/api/companies/:companyId/devices',
    summary: 'Register a device',
    body: deviceSettings
      .partial()
      .required({ name: true })
      .extend({ role: deviceRole, simulated: z.boolean().default(false) }),
    response: device,
  },
  getDevice: {
    method: 'GET',
    path: '/api/devices/:deviceId',
    summary: 'A device and its revisions',
    response: device,
  },
  updateDevice: {
    method: 'PATCH',
    path: '/api/devices/:deviceId',
    summary: 'Change or withdraw a device. A new hardware or software version makes a new revision',
    body: deviceSettings.extend({ withdrawn: z.boolean() }).partial(),
    response: device,
  },
  saveIfsDraft: {
    method: 'PUT',
    path: '/api/devices/:deviceId/ifs/draft',
    summary: 'Save and validate a draft IFS, finished or not',
    body: z.object({ answers: givenAnswers }),
    response: ifsCheck,
  },
  previewIfsFile: {
    method: 'POST',
    path: '/api/devices/:deviceId/ifs/preview',
    summary: 'Read and validate an IFS form from CSV or xlsx. Nothing is stored',
    upload: 2 * MIB,
    response: ifsCheck.extend({
      notices: z.array(z.string()).describe('How the file was read, where that took a choice'),
    }),
  },
  submitIfs: {
    method: 'POST',
    path: '/api/devices/:deviceId/ifs',
    summary: 'Submit these answers, or the draft, as a new revision, and say what changed',
    body: z.object({ answers: givenAnswers.optional() }),
    response: ifsChange,
  },
  downloadDeviceIfsTemplate: {
    method: 'GET',
    path: '/api/devices/:deviceId/ifs/template',
    summary: "A blank IFS form for this device, from the event's catalogues",
    query: z.object({ format: z.enum(['csv', 'xlsx']).default('xlsx') }),
    response: 'file',
  },
  downloadIfsTemplate: {
    method: 'GET',
    path: '/api/ifs-template',
    summary: 'A blank IFS form of TS 103 428, or of another built-in catalogue',
    query: z.object({
      role: deviceRole,
      catalog: line(40).optional().describe('Such as ng-ecall'),
      format: z.enum(['csv', 'xlsx']).default('xlsx'),
    }),
    response: 'file',
  },
});
