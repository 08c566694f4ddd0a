import { FRAME_SAMPLES } from './constants';
import type { DownlinkEvent, Pause, UplinkEvent } from './events';
import { BUILTIN_PROFILE } from './profile/builtin';
import type { CodingProfile } from './profile/profile';
import { feedbackEventOf, FeedbackReceiver } from './receiver/feedback-receiver';
import { NecDetector } from './receiver/nec-detector';
import type { Scanner } from './receiver/scanner';
import { UplinkReceiver } from './receiver/uplink-receiver';

export interface MonitorOptions<Event> {
  profile?: CodingProfile;
  onEvent: (event: Event) => void;
  /** Told of each muted field of 60 ms or more. */
  onPause?: (pause: Pause) => void;
}

/** Enough silence to bring out whatever a receiver still holds. */
export function drain(monitor: { process(frame: Int16Array): void }): void {
  const silence = new Int16Array(FRAME_SAMPLES);
  for (let i = 0; i < 8; i++) monitor.process(silence);
}

/** Listens to what an IVS sends, and sends nothing. */
export class UplinkMonitor {
  private readonly receiver: UplinkReceiver;

  constructor({ profile = BUILTIN_PROFILE, onEvent, onPause }: MonitorOptions<UplinkEvent>) {
    this.receiver = new UplinkReceiver(profile, { onEvent, onPause });
  }

  get scanner(): Scanner {
    return this.receiver.scanner;
  }

  /** An MSD transmission was under way at the last sync check, at most 0.8 s ago. */
  get signalPresent(): boolean {
    return this.receiver.inSync;
  }

  process(frame: Int16Array): void {
    this.receiver.process(frame);
  }

  /** Call it once, at the end of the audio. */
  flush(): void {
    drain(this);
    this.receiver.finish();
  }
}

/** Listens to what a PSAP sends, and sends nothing. */
export class DownlinkMonitor {
  private readonly receiver: FeedbackReceiver;
  private readonly nec: NecDetector;

  constructor({ profile = BUILTIN_PROFILE, onEvent, onPause }: MonitorOptions<DownlinkEvent>) {
    this.nec = new NecDetector(onEvent);
    this.receiver = new FeedbackReceiver(profile, {
      onBurst: (burst) => {
        const event = feedbackEventOf(burst);
        // On its own, an unreliable message may be the first data after an uplink sync frame.
        if (!event || !(event.reliable || burst.run > 1)) return;
        if (event.type !== 'HLACK') onPause?.(this.receiver.pauseAfter(burst.preamble));
        onEvent(event);
      },
    });
  }

  process(frame: Int16Array): void {
    this.nec.process(frame);
    this.receiver.process(frame);
  }

  /** Call it once, at the end of the audio. */
  flush(): void {
    drain(this);
    this.nec.finish();
  }
}
