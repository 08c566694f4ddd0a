import { z } from 'zod';
import type { ackCounts } from './events';
import { idempotencyKey, line, testId } from './fields';
import { job } from './jobs';
import { defineRoutes } from './route';
import { consent } from './runs';

export const simulationSettings = z.object({
  channel: line(20).default('amr-12.2'),
  faults: z.array(line(60)).max(20).default([]),
  calls: z.number().int().min(1).max(1000).default(10).describe('Rounds of a series'),
  windowSeconds: z
    .number()
    .int()
    .min(1)
    .max(3600)
    .optional()
    .describe('In place of `calls`: a series begins new rounds for so long after its first call'),
  parallel: z.number().int().min(2).max(50).default(3).describe('Vehicles in a series of parallel calls'),
  seed: z
    .number()
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(1),
  recordings: z
    .boolean()
    .default(true)
    .describe('Keep a two-channel WAV of each call beside its trace, and of an NG-eCall a pcap'),
});
export type SimulationSettings = z.infer<typeof simulationSettings>;

/** What a run's `simulation` holds. */
export interface SimulationRecord extends Omit<SimulationSettings, 'recordings'> {
  profile: string;
  profileConfirmed: boolean;
  timers: Record<string, number>;
  /** Where the simulator played the PSAP. */
  acks?: z.infer<typeof ackCounts>;
}

const range = z.object({ min: z.number(), max: z.number() });

const faults = z.array(
  z.object({
    name: z.string(),
    side: z.string(),
    description: z.string(),
    caughtAt: z.array(z.object({ test: z.string(), step: z.number() })),
  }),
);

export const simulatorRoutes = defineRoutes({
  getSimulatorOptions: {
    method: 'GET',
    path: '/api/simulators',
    summary: 'The channels, faults and numbers of acknowledgements that simulators offer',
    response: z.object({
      channels: z.array(z.string()),
      ackLimits: z.object({ link: range, application: range }),
      faults: faults.describe('Of the in-band simulators'),
      faultsByKit: z
        .record(z.string(), faults)
        .optional()
        .describe("A sheet takes those of its catalogue's kit"),
    }),
  },
  simulate: {
    method: 'POST',
    path: '/api/sessions/:sessionId/sheets/:technology/simulations',
    summary: "Let the session's simulators run tests, as a job. Each test named gets a new attempt",
    query: consent,
    body: simulationSettings.extend({
      key: idempotencyKey,
      replace: z
        .boolean()
        .optional()
        .describe('False refuses a test that has a verdict, also one that people give it while the job runs'),
      unattended: z
        .boolean()
        .optional()
        .describe(
          "With a real device: take the line's word for its screen and loudspeaker. Default: in performance tests",
        ),
      together: z
        .boolean()
        .optional()
        .describe("With a real device: play the tests side by side; a call's Subject header names its test"),
      testIds: z
        .array(testId)
        .min(1)
        .max(300)
        .optional()
        .describe('Default: every test that applies and has not run'),
    }),
    response: job,
  },
});
