import { applicability, type TimerValues } from '#catalog';
import { type CallTrace, type DeviceEvent, Network, virtualCapture } from '#endpoints';
import { InputError } from '#errors';
import type { RunEntry, RunState, Verdict } from '#test-run';
import type { ObservedRecord } from './call-log';
import { checkRequest, type SimulationRequest } from './request';
import { TestScript } from './test-script';

/** About two hours of calls. */
const MAX_KEPT_AUDIO_BYTES = 256 * 1024 * 1024;
/** More than any judge waits beyond the timers. */
const LONGEST_WAIT_SECONDS = 900;

/** The kit knows a test's words, but in this order nobody can take a step or see its outcome. */
export class NeedsPerson extends InputError {}

export interface SimulatedCall {
  /** Which round of a series, from 1. */
  iteration: number;
  trace: CallTrace;
  /** Uplink on the left, downlink on the right, from `trace.answeredAt`. */
  wav?: Uint8Array;
  /** The SIP messages of a call over IMS. Like `wav`, only if `audio` is set. */
  pcap?: Uint8Array;
}

export interface SimulationResult {
  testId: string;
  verdict: Verdict;
  steps: RunState['steps'];
  /** The run's log, in order. */
  entries: RunEntry[];
  /** Only a series or a test with a KPI keeps a call log. */
  records: ObservedRecord[];
  calls: SimulatedCall[];
  deviceEvents: DeviceEvent[];
  profile: string;
  channel: string;
  timers: TimerValues;
}

export interface SimulationHooks {
  onEntry?: (entry: RunEntry) => void;
  /** Takes each call as it ends. The result's calls then have no WAV. */
  onCall?: (call: SimulatedCall) => void;
}

/**
 * Runs one test between two simulators on the virtual clock. It blocks its thread until the verdict.
 * Throws `NeedsPerson` if a step does.
 */
export function simulateTest(request: SimulationRequest, hooks: SimulationHooks = {}): SimulationResult {
  const {
    catalog,
    test,
    channel,
    faults,
    calls: rounds,
    windowSeconds,
    parallel,
    seed,
    timers,
    acks,
  } = checkRequest(request);
  const { ivs, psap, profile, erasureRate, audio } = request;
  const entries: RunEntry[] = [];
  const records: ObservedRecord[] = [];
  const calls: SimulatedCall[] = [];
  const iterations = new Map<number, number>();
  let keptBytes = 0;

  const network: Network = new Network({
    channel,
    faults,
    timers,
    acks,
    profile,
    erasureRate,
    audio,
    // Each test of a session gets its own delays, voices and positions.
    seed: seed * 64 + catalog.tests.indexOf(test),
    onEvent: ({ type }, { id }) => {
      if (type === 'DIAL') iterations.set(id, script.position.iteration);
    },
    onCallEnd: (trace, wav) => {
      const pcap = audio ? virtualCapture(trace, network.epoch) : undefined;
      const call = { iteration: iterations.get(trace.id) ?? 1, trace, ...(pcap && { pcap }) };
      hooks.onCall?.({ ...call, wav });
      const keep = wav && !hooks.onCall && (keptBytes += wav.length) <= MAX_KEPT_AUDIO_BYTES;
      calls.push(keep ? { ...call, wav } : call);
    },
  });
  const onEntry = (entry: RunEntry): void => {
    entries.push(entry);
    hooks.onEntry?.(entry);
  };
  const script: TestScript = new TestScript(network, test, {
    catalog,
    ivs,
    psap,
    calls: rounds,
    windowSeconds,
    parallel,
    unattended: true,
    onEntry,
    onRecord: (record) => records.push(record),
  });

  const missing = applicability(catalog, ivs, psap).find(({ id }) => id === test.id)?.missing ?? [];
  if (missing.length > 0) {
    const entry: RunEntry = {
      type: 'close',
      verdict: 'NA',
      reason: `The IFS forms lack ${missing.join(', ')}.`,
    };
    script.accept(entry);
    onEntry(entry);
  }
  const verdict = runToVerdict(network, script, test.id);
  calls.sort((a, b) => a.trace.id - b.trace.id);
  const { steps } = script.state();
  return {
    testId: test.id,
    verdict,
    steps,
    entries,
    records,
    calls,
    deviceEvents: network.trace.events,
    profile: network.profile.name,
    channel,
    timers,
  };
}

function runToVerdict(network: Network, script: TestScript, testId: string): Verdict {
  const { clock, trace } = network;
  const patience = Object.values(trace.timers).reduce(
    (sum, seconds) => sum + 2 * seconds,
    LONGEST_WAIT_SECONDS,
  );
  let waiting = { position: script.position, since: 0 };
  try {
    for (;;) {
      script.tick();
      const { position, question } = script;
      if (position.verdict && script.finished) return position.verdict;
      if (
        position.currentStep !== waiting.position.currentStep ||
        position.iteration !== waiting.position.iteration
      )
        waiting = { position, since: clock.now };
      if (question || clock.now > waiting.since + patience) {
        const why = question?.evidence.seen ?? 'every timer ran out, and nothing happened';
        throw new NeedsPerson(`${testId} needs a person at step ${position.currentStep}: ${why}.`);
      }
      network.tick();
    }
  } finally {
    network.close();
  }
}
