import {
  type CatalogDocument,
  catalogFor,
  currentCatalog,
  findTest,
  type IfsAnswers,
  type TestDescription,
  timersWith,
  type TimerValues,
  validateIfs,
} from '#catalog';
import { type ChannelName, DEFAULT_CHANNEL, parseChannelName } from '#channel';
import { type AckCounts, acksWith, faultIn, type FaultName } from '#endpoints';
import { InputError } from '#errors';
import type { CodingProfile } from '#modem';
import { kitFor } from './kits';
import { checkWindow, DEFAULT_CALLS, type SeriesLength } from './series-length';
import { DEFAULT_PARALLEL } from './test-script';

export const MAX_CALLS = 1000;
export const MAX_PARALLEL = 50;

export interface SimulationRequest extends SeriesLength {
  /** A built-in catalogue. With neither this nor `catalog`, the newest revision of TS 103 428. */
  catalogVersion?: string;
  catalog?: CatalogDocument;
  testId: string;
  ivs: IfsAnswers;
  psap: IfsAnswers;
  channel?: string;
  faults?: readonly string[];
  /** Vehicles in a parallel series. */
  parallel?: number;
  seed?: number;
  timers?: Partial<TimerValues>;
  /** How many acknowledgements the simulated PSAP sends. */
  acks?: Partial<AckCounts>;
  profile?: CodingProfile;
  /** The share of speech frames lost, from 0 to 1. */
  erasureRate?: number;
  /** Keep a two-channel WAV of each call. */
  audio?: boolean;
}

export interface CheckedRequest {
  catalog: CatalogDocument;
  test: TestDescription;
  channel: ChannelName;
  faults: FaultName[];
  calls: number;
  windowSeconds?: number;
  parallel: number;
  seed: number;
  timers: TimerValues;
  acks: AckCounts;
}

function whole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError(`${name} must be a whole number from ${min} to ${max}.`);
}

/** Fills in the defaults. Throws an InputError that names what is wrong. */
export function checkRequest(request: SimulationRequest): CheckedRequest {
  const { catalogVersion, erasureRate = 0 } = request;
  const catalog =
    request.catalog ?? (catalogVersion === undefined ? currentCatalog : catalogFor(catalogVersion));
  const test = findTest(catalog, request.testId);
  const kit = kitFor(catalog, test);
  for (const [role, answers] of [
    ['IVS', request.ivs],
    ['PSAP', request.psap],
  ] as const) {
    const { problems } = validateIfs(catalog, role, answers);
    if (problems.length > 0)
      throw new InputError(
        `The ${role} form is not valid.`,
        problems.map(({ message }) => message),
      );
  }
  if (!(erasureRate >= 0 && erasureRate <= 1)) throw new InputError('The erasure rate must be from 0 to 1.');
  return {
    catalog,
    test,
    channel: parseChannelName(request.channel ?? DEFAULT_CHANNEL),
    faults: (request.faults ?? []).map((name) => faultIn(kit.faults, name)),
    calls: whole('The number of calls', request.calls ?? DEFAULT_CALLS, 1, MAX_CALLS),
    windowSeconds: checkWindow(request.windowSeconds),
    parallel: whole('The number of parallel calls', request.parallel ?? DEFAULT_PARALLEL, 2, MAX_PARALLEL),
    seed: whole('The seed', request.seed ?? 1, 0, 2 ** 32 - 1),
    timers: timersWith(request.timers, catalog.timers),
    acks: acksWith(request.acks),
  };
}
