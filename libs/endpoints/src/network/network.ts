import { defaultTimers, type TimerValues } from '#catalog';
import type { ChannelName } from '#channel';
import { BUILTIN_PROFILE, type CodingProfile } from '#modem';
import type { FaultName, Faults } from '../faults/types';
import { type AckCounts, acksWith } from '../psap/acks';
import { CallRecorder, type RecorderOptions } from '../trace/recorder';
import type { CallTrace, DeviceEvent, Trace } from '../trace/types';
import { VirtualClock } from './clock';
import { Connection } from './connection';
import type { Dialling, Leg, Party, Station } from './line';

const TICK_MS = 20;
const SETUP_MS = 500;
/** Long enough for the far side's RELEASE to be in the trace. */
const WIND_DOWN_MS = 200;

export interface NetworkOptions extends RecorderOptions {
  /** The codec between two simulators. Leave it out on a real line: audio then passes unchanged. */
  channel?: ChannelName;
  /** The share of speech frames lost, from 0 to 1. */
  erasureRate?: number;
  faults?: readonly FaultName[];
  timers?: TimerValues;
  acks?: Partial<AckCounts>;
  /** On a real line: how long our jitter buffer holds what the far side sends. */
  jitterSeconds?: number;
  /** The gateway witnesses each SIP message. Without it, the network writes those of a call over IMS itself. */
  onWire?: boolean;
  seed?: number;
  /** The time of day at second 0, in seconds since 1970. Fixed by default, so that runs repeat. */
  epoch?: number;
  /** A call is over. `wav` is there if `audio` is set and the call was answered. */
  onCallEnd?: (call: CallTrace, wav?: Uint8Array) => void;
  /** Drop each call from `trace` once it is over: for a simulator that runs for days. */
  forget?: boolean;
}

/** The telephone network between the stations, with the clock that they share and the trace of all it carries. */
export class Network {
  readonly clock = new VirtualClock();
  readonly trace: Trace;
  readonly faults: Faults;
  readonly profile: CodingProfile;
  readonly acks: AckCounts;
  /** Takes the calls to every address that has no station. */
  gateway?: Station;

  private readonly stations = new Map<string, Station>();
  private readonly connections = new Map<number, Connection>();
  private lastCall = 0;
  private seedsTaken = 0;

  constructor(private readonly options: NetworkOptions = {}) {
    const { simulated = ['IVS', 'PSAP'], timers = defaultTimers, profile = BUILTIN_PROFILE } = options;
    this.trace = { simulated: [...simulated], timers, now: 0, events: [], calls: [] };
    this.faults = new Set(options.faults);
    this.profile = profile;
    this.acks = acksWith(options.acks);
  }

  get epoch(): number {
    return this.options.epoch ?? Date.UTC(2025, 5, 2, 9) / 1000;
  }

  get timeOfDay(): number {
    return Math.floor(this.epoch + this.clock.now);
  }

  /** A new seed each time, all following from the network's own. */
  nextSeed(): number {
    return (Math.imul(this.options.seed ?? 1, 0x9e3779b1) + Math.imul(++this.seedsTaken, 0x85ebca6b)) >>> 0;
  }

  attach(address: string, station: Station): void {
    this.stations.set(address, station);
  }

  note(type: DeviceEvent['type'], number: string): void {
    if (!this.options.forget) this.trace.events.push({ at: this.clock.now, type, number });
  }

  dial({ invite, ...setup }: Dialling, caller: Party): Leg {
    const { clock, faults, options } = this;
    const call: CallTrace = {
      id: ++this.lastCall,
      ...setup,
      startedAt: clock.now,
      answeredAt: null,
      endedAt: null,
      ...(invite && { bearer: 'ims' }),
      profile: this.profile.name,
      ...(this.profile.open.length > 0 && { openChoices: this.profile.open }),
      channel: options.channel ?? 'external',
      ...(options.jitterSeconds !== undefined && { jitterSeconds: options.jitterSeconds }),
      events: [],
    };
    this.trace.calls.push(call);
    const connection = new Connection(new CallRecorder(call, options), caller, {
      clock,
      faults,
      invite,
      onWire: options.onWire,
      channel: options.channel && {
        codec: options.channel,
        seed: this.nextSeed(),
        erasureRate: options.erasureRate,
      },
      onEnd: () => clock.setTimeout(() => this.handOver(call.id), WIND_DOWN_MS),
    });
    this.connections.set(call.id, connection);
    // A real line has had its own set-up time.
    clock.setTimeout(
      () => connection.offerTo(this.stations.get(setup.called) ?? this.gateway),
      options.channel ? SETUP_MS : 0,
    );
    return connection.leg(setup.from);
  }

  /** Moves everything on by one frame. On a real line, call it every 20 ms. */
  tick(): void {
    this.clock.advance(0);
    this.clock.advance(TICK_MS);
    for (const connection of this.connections.values()) connection.tick();
    this.trace.now = this.clock.now;
  }

  /** Stops carrying audio on the calls now up, so that an hour's wait costs nothing. */
  pauseAudio(): void {
    for (const connection of this.connections.values()) connection.pauseAudio();
  }

  /** Ends every call and frees its codecs. */
  close(): void {
    for (const connection of this.connections.values()) connection.clear('network', 'normal');
    this.clock.advance(0);
    for (const id of this.connections.keys()) this.handOver(id);
  }

  private handOver(id: number): void {
    const recorder = this.connections.get(id)?.recorder;
    if (!recorder) return;
    this.connections.delete(id);
    if (this.options.forget) this.trace.calls = this.trace.calls.filter((call) => call.id !== id);
    this.options.onCallEnd?.(recorder.call, recorder.wav());
  }
}
