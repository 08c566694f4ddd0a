import { z } from 'zod';
import { deviceRole, id, line, page, paging, technologyId } from './fields';
import { defineRoutes } from './route';

/** Null where no process of the service has a SIP line. */
const lineStatus = z
  .object({
    address: z.string().describe('HOST:PORT, for UDP and TCP'),
    hasTrunk: z.boolean().describe('Whether telephone numbers can be dialled'),
    trouble: z.string().nullable().describe('Why calls through the trunk do not arrive at present'),
  })
  .nullable();

export const eventLine = z.object({ status: lineStatus, allowed: z.array(z.string()) });
export type EventLine = z.infer<typeof eventLine>;

export const sipPsap = z.object({
  deviceId: id,
  name: z.string(),
  company: z.string(),
  address: z.string(),
  testPsap: z.boolean().describe('Whether the simulated IVS may send it an emergency service URN'),
});
export type SipPsap = z.infer<typeof sipPsap>;

export const sessionLine = z.object({
  status: lineStatus,
  simulator: z
    .object({
      role: deviceRole,
      longNumber: z.string().nullable().describe('Reaches this session from the numbers in `callers`'),
      callers: z.array(z.string()),
      directUri: z.string().nullable().describe('Reaches this session from any caller'),
      dials: z.string().nullable().describe("The real device's SIP address or number"),
      mayDial: z.boolean().describe("Whether that is on the organiser's list"),
      testPsap: z.boolean().optional().describe('Whether the organiser has marked that as a test PSAP'),
    })
    .nullable()
    .describe('Null unless a simulator faces a real device'),
  tests: z
    .array(
      z.object({
        technology: technologyId,
        testId: z.string(),
        calls: z.number().describe('Calls that are ringing or up'),
        question: z
          .object({ step: z.number(), expected: z.string(), seen: z.string() })
          .nullable()
          .describe('The simulator goes on once a person has recorded this step'),
      }),
    )
    .describe('Those that the simulator is playing now'),
});
export type SessionLine = z.infer<typeof sessionLine>;

export const lineRoutes = defineRoutes({
  getEventLine: {
    method: 'GET',
    path: '/api/events/:eventId/line',
    summary: "The SIP line's state, and what the event's simulators may dial",
    response: eventLine,
  },
  setAllowedTargets: {
    method: 'PUT',
    path: '/api/events/:eventId/line/allowed',
    summary: "Replace the list of what the event's simulators may dial. Emergency numbers are refused",
    body: z.object({
      allowed: z
        .array(line(200).min(1))
        .max(500)
        .describe('Numbers and SIP URIs; * may end a number or user'),
    }),
    response: eventLine,
  },
  listSipPsaps: {
    method: 'GET',
    path: '/api/events/:eventId/line/psaps',
    summary: 'The real PSAPs that have a SIP address, and which are marked as test PSAPs',
    query: paging,
    response: page(sipPsap),
  },
  markTestPsap: {
    method: 'PUT',
    path: '/api/devices/:deviceId/test-psap',
    summary: "Let the simulated IVS send an emergency service URN to this PSAP's address, or stop it",
    body: z.object({
      testPsap: z.boolean(),
      address: line(200).describe('The address that you checked. If it has changed, nothing is marked'),
    }),
    response: z.object({ testPsap: z.boolean() }),
  },
  getSessionLine: {
    method: 'GET',
    path: '/api/sessions/:sessionId/line',
    summary: "How to reach the session's simulator, and what it is waiting for",
    response: sessionLine,
  },
});
