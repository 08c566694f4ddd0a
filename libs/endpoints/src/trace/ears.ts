import type { Role } from '#catalog';
import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { SpeechDetector } from '../speech/detector';
import { EchoTest } from '../speech/echo';
import { Periodicity } from '../speech/periodicity';
import { toMilliseconds } from './time';
import type { Direction, ListeningPoint, SpeechEvent } from './types';

/** Speech with a shorter pause counts as one stretch. */
const PAUSE_SECONDS = 0.5;

/** What each side's loudspeaker is connected to. */
const TOWARDS: Record<ListeningPoint, Direction> = {
  uplink: 'uplink',
  downlink: 'downlink',
  IVS: 'downlink',
  PSAP: 'uplink',
};

type Stretch = SpeechEvent & { at: number };

class Ear {
  readonly frame = new Int16Array(FRAME_SAMPLES);
  readonly sound = new Periodicity();
  readonly detector = new SpeechDetector();
  stretch?: Stretch;
}

/** Listens for speech at each point of one call. */
export class Ears {
  private readonly ears: Partial<Record<ListeningPoint, Ear>> = {};
  /** The direction that we send, where the other comes from a real device. */
  private readonly own?: Direction;
  private readonly echo = new EchoTest();

  constructor(
    simulated: readonly Role[] | undefined,
    private readonly onStretch: (stretch: Stretch) => void,
  ) {
    if (simulated?.length === 1) this.own = simulated[0] === 'IVS' ? 'uplink' : 'downlink';
  }

  /** One frame, ending at `now`. */
  listen(where: ListeningPoint, frame: Int16Array, now: number): void {
    const ear = (this.ears[where] ??= new Ear());
    const sound = this.analyse(where, ear, frame);
    const seconds = ear.detector.follow(sound);
    const isFar = this.own !== undefined && where !== this.own && where === TOWARDS[where];
    const distinct = isFar ? this.distinctSeconds(ear) : 0;
    if (seconds === 0) return;

    const [at, end] = [toMilliseconds(now - seconds), toMilliseconds(now)];
    const known = ear.stretch && at - ear.stretch.end < PAUSE_SECONDS ? ear.stretch : undefined;
    const stretch = (ear.stretch = known ?? { type: 'SPEECH', where, at, end });
    stretch.end = end;
    if (distinct > 0 && ear.detector.glided)
      stretch.distinctAt ??= Math.max(stretch.at, toMilliseconds(now - distinct));
    if (!known) this.onStretch(stretch);
  }

  /** A loudspeaker mostly plays the frame that the line has just brought, and that is analysed already. */
  private analyse(where: ListeningPoint, ear: Ear, frame: Int16Array): Periodicity {
    const line = this.ears[TOWARDS[where]];
    if (line === ear) ear.frame.set(frame);
    else if (line && isSame(line.frame, frame)) return line.sound;
    ear.sound.process(frame);
    return ear.sound;
  }

  /** For how long the far direction has had a pitch that is not our echo's. */
  private distinctSeconds({ sound, detector }: Ear): number {
    const ownPeriod = (this.own && this.ears[this.own]?.detector.period) ?? 0;
    return (this.echo.process(ownPeriod, sound, detector.period) * FRAME_SAMPLES) / SAMPLE_RATE;
  }
}

function isSame(a: Int16Array, b: Int16Array): boolean {
  for (let i = 0; i < FRAME_SAMPLES; i++) if (a[i] !== b[i]) return false;
  return true;
}
