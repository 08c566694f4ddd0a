import type { Role } from '#catalog';
import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { Voice } from './voice';

const HELLO_SECONDS = 0.8;
/**
 * In seconds from the hello. Each side's pauses outlast any echo, and the two differ so that simulators on the two
 * ends of a line soon speak in each other's pauses.
 */
const TURNS: Record<Role, { first: number; length: number; every: number }> = {
  IVS: { first: 4.4, length: 2, every: 11 },
  PSAP: { first: 2, length: 1, every: 8 },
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
    const { first, length, every } = TURNS[this.side];
    if (seconds < first ? seconds < HELLO_SECONDS : (seconds - first) % every < length)
      this.voice.mixInto(output);
  }
}
