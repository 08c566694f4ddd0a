import type { Role } from '#catalog';
import {
  type CodingProfile,
  DownlinkMonitor,
  type Pause,
  SAMPLE_RATE,
  type Scanner,
  UplinkMonitor,
} from '#modem';
import { toHex } from '#msd';
import { acksIn } from '#ng-ecall';
import { writeWav } from '#wav';
import { Ears } from './ears';
import { Lull } from './lull';
import { toMilliseconds } from './time';
import type { CallTrace, Direction, ListeningPoint, TraceEvent } from './types';

/** Ten minutes: 19 MB of WAV. The trace goes on. */
const MAX_RECORDED_FRAMES = 30_000;

/** An IVS that has missed the acknowledgement in SIP has begun its initiation signal by then. */
const MODEM_WATCH_SECONDS = 5;

export interface RecorderOptions {
  /** The sides that we play; both by default. */
  simulated?: readonly Role[];
  profile?: CodingProfile;
  audio?: boolean;
  onEvent?: (event: TraceEvent, call: CallTrace) => void;
}

/** The witness on one call: it listens to both directions with receivers of its own, and writes the trace. */
export class CallRecorder {
  /** False once an MSD has been acknowledged in SIP, updates can come by INFO, and no modem signal has followed. */
  needsModem = true;
  private watchUntil = Infinity;
  private monitors?: { uplink: UplinkMonitor; downlink: DownlinkMonitor };
  private readonly ears: Ears;
  private readonly lull = new Lull();
  private readonly frames: Record<Direction, Int16Array[]> = { uplink: [], downlink: [] };

  constructor(
    readonly call: CallTrace,
    private readonly options: RecorderOptions,
  ) {
    this.ears = new Ears(options.simulated, (stretch) => this.add(stretch));
  }

  add(event: TraceEvent): void {
    const { events } = this.call;
    if (
      event.type === 'SIP' &&
      event.status === 200 &&
      event.method === 'INVITE' &&
      event.data.receivesInfo &&
      events.some((sip) => sip.type === 'SIP' && sip.side === 'IVS' && sip.data.receivesInfo) &&
      acksIn(event.data).some(({ received }) => received)
    )
      this.watchUntil = event.at + MODEM_WATCH_SECONDS;
    if ('direction' in event) this.watchUntil = Infinity;
    // Detections come late, and take their place by when they began.
    events.splice(events.findLastIndex(({ at }) => at <= event.at) + 1, 0, event);
    this.options.onEvent?.(event, this.call);
  }

  get uplinkScanner(): Scanner {
    return (this.monitors ??= this.openMonitors()).uplink.scanner;
  }

  /** One frame of each direction, ending at `now`. */
  line(uplink: Int16Array, downlink: Int16Array, now: number): void {
    this.needsModem &&= now < this.watchUntil;
    if (this.needsModem) {
      this.monitors ??= this.openMonitors();
      this.lull.listen(uplink);
      this.monitors.uplink.process(uplink);
      this.monitors.downlink.process(downlink);
    }
    this.listen('uplink', uplink, now);
    this.listen('downlink', downlink, now);
    if (this.options.audio && this.frames.uplink.length < MAX_RECORDED_FRAMES) {
      this.frames.uplink.push(uplink.slice());
      this.frames.downlink.push(downlink.slice());
    }
  }

  listen(where: ListeningPoint, frame: Int16Array, now: number): void {
    this.ears.listen(where, frame, now);
  }

  /** No more audio will come. */
  flush(): void {
    this.monitors?.uplink.flush();
    this.monitors?.downlink.flush();
    this.monitors = undefined;
  }

  /** Uplink on the left, downlink on the right; undefined if no audio was kept. */
  wav(): Uint8Array | undefined {
    if (this.frames.uplink.length === 0) return undefined;
    return writeWav(join(this.frames.uplink), join(this.frames.downlink));
  }

  private openMonitors() {
    const { profile } = this.options;
    const time = (sample: number): number =>
      toMilliseconds((this.call.answeredAt ?? 0) + Math.max(0, sample) / SAMPLE_RATE);
    const span = (direction: Direction, { start, end }: { start: number; end: number }) => ({
      at: time(start),
      end: time(end),
      direction,
    });
    const notePause = (direction: Direction, { start, level }: Pause): void =>
      void (this.call.pauses ??= []).push({ direction, at: time(start), level });
    const uplink = new UplinkMonitor({
      profile,
      onPause: (pause) => notePause('uplink', pause),
      onEvent: (event) => {
        const when = span('uplink', event);
        if (event.type === 'PUSH') this.lull.push(event);
        if (event.type === 'SYNC') for (const slot of this.lull.end(event)) notePause('uplink', slot);
        if (event.type === 'MSD') this.add({ type: 'MSD', ...when, hex: toHex(event.msd) });
        else if (event.type === 'SYNC') this.add({ type: 'SYNC', ...when, mode: event.mode });
        else if (event.type === 'CRC_FAILED')
          this.add({ type: 'CRC_FAILED', ...when, version: event.version });
        else if (event.type === 'SIGNAL_END') this.add({ type: 'TRANSMISSION', ...when });
        else if (event.type === 'PUSH') this.add({ type: 'PUSH', ...when });
      },
    });
    const downlink = new DownlinkMonitor({
      profile,
      onPause: (pause) => notePause('downlink', pause),
      onEvent: (event) => {
        const faint = event.type !== 'NEC' && !event.reliable;
        const when = { ...span('downlink', event), ...(faint && { faint }) };
        if (event.type === 'HLACK') this.add({ type: 'HLACK', ...when, value: event.value });
        else this.add({ type: event.type, ...when });
      },
    });
    return { uplink, downlink };
  }
}

function join(frames: readonly Int16Array[]): Int16Array {
  const samples = new Int16Array(frames.length * frames[0].length);
  frames.forEach((frame, i) => samples.set(frame, i * frame.length));
  return samples;
}
