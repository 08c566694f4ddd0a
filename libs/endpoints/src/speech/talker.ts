import type { Role } from '#catalog';
import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { Voice } from './voice';

/**
 * In seconds from the hello. The vehicle's is the longer, as the operator is connected after it has begun. Each side's
 * pauses outlast any echo, and simulators on the two ends of a line speak in each other's pauses.
 */
const TURNS: Record<Role, { length: number; second: number; every: number }> = {
  IVS: { length: 2, second: 7.4, every: 11 },
  PSAP: { length: 0.9, second: 3.5, every: 8 },
};

/** A person who says hello the moment the voice path opens, and then speaks and listens in turns. */
export class Talker {
  readonly voice: Voice;
  private frames = 0;

  constructor(
    private readonly side: Role,
    seed: number,
  ) {
    this.voice = new Voice(seed);
  }

  /** The next words will be a hello. */
  stop(): void {
    this.frames = 0;
  }

  /** Call it every frame. While the microphone is `on`, it adds what the person says to `output`. */
  speak(output: Int16Array, on: boolean): void {
    if (!on) return this.stop();
    const seconds = (this.frames++ * FRAME_SAMPLES) / SAMPLE_RATE;
    const { length, second, every } = TURNS[this.side];
    if ((seconds < second ? seconds : (seconds - second) % every) < length) this.voice.mixInto(output);
  }
}
