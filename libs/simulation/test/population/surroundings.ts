// All that lies between a far device and us, and the person at the device.
import { type ChannelName, Line } from '#channel';
import { clip, deviation, join, mix, noise } from '../../../channel/test/audio';
import {
  atLevel,
  buzz,
  hum,
  recording,
  RECORDINGS,
  type RecordingSet,
  SPEECH_LEVEL,
} from '../../../endpoints/test/sounds';
import type { Dice } from './dice';

const CODECS: ChannelName[] = ['g711', 'g711', 'gsm-fr', 'amr-12.2', 'amr-12.2', 'amr-7.4', 'amr-5.9'];
const LOOP_SECONDS = 4;

export const fromDb = (dB: number): number => 10 ** (dB / 20);

/** Adds a frame of `sound`, which loops, from `seconds` on. */
export function play(out: Int16Array, sound: Int16Array, seconds: number, gain = 1): void {
  const from = Math.round(seconds * 8000);
  for (let i = 0; i < out.length; i++) out[i] = clip(out[i] + gain * sound[(from + i) % sound.length]);
}

/** A recording without its silences. */
export function unbroken(voice: Int16Array): Int16Array {
  const blocks = Array.from({ length: Math.floor(voice.length / 800) }, (_, i) =>
    voice.subarray(800 * i, 800 * i + 800),
  );
  return join(...blocks.filter((block) => deviation(block) > SPEECH_LEVEL / 5));
}

export function drawSurroundings(dice: Dice, voices: RecordingSet) {
  const interference = dice.pick([undefined, undefined, hum, buzz]);
  const hiss = noise(dice.int(1e9), LOOP_SECONDS, dice.pick([0, 20, 60, 150]));
  return {
    codec: dice.pick(CODECS),
    erasureRate: dice.pick([0, 0, 0.002, 0.01]),
    roundTrip: dice.between(0.1, 0.8),
    gainDb: dice.between(-12, 3),
    inverted: dice.chance(0.3),
    echoDb: dice.chance(0.5) ? dice.between(-45, -10) : -Infinity,
    /** From the loudspeaker to the microphone, and so only while they are connected. Else from a hybrid. */
    acousticEcho: dice.chance(0.5),
    background: interference
      ? mix(hiss, atLevel(interference(dice, LOOP_SECONDS), dice.between(30, 250)))
      : hiss,
    voice: recording(dice.pick(RECORDINGS[voices].voices)),
    music: RECORDINGS[voices].music,
    voiceDb: dice.between(-6, 6),
    /** Half of the people talk without a break from the moment they can. */
    turns: dice.chance(0.5)
      ? { first: dice.between(0, 1.5), talk: dice.between(2, 5), listen: dice.between(0.5, 3) }
      : undefined,
  };
}

export type Surroundings = ReturnType<typeof drawSurroundings>;

/** The audio of one call at the far end. */
export class FarAudio {
  /** Seconds since the answer. */
  now = 0;
  /** When the person was last connected, or undefined while muted. */
  openedAt?: number;
  firstOpenedAt?: number;
  private readonly lines: Line[];
  private readonly heard = new Int16Array(160);
  private readonly lastHeard = new Int16Array(160);
  private readonly voiceFrom: number;

  constructor(
    private readonly around: Surroundings,
    dice: Dice,
  ) {
    const { codec, erasureRate, roundTrip, inverted } = around;
    const delaySamples = Math.round(4000 * roundTrip) - 80;
    this.lines = [0, 1].map(
      () => new Line({ codec, erasureRate, inverted, delaySamples, seed: dice.int(1e9) }),
    );
    this.voiceFrom = dice.between(0, 100);
  }

  open(): void {
    this.openedAt ??= this.now;
    this.firstOpenedAt ??= this.now;
  }

  mute(): void {
    this.openedAt = undefined;
  }

  /** Adds the person's voice, as it is so many seconds into the conversation. */
  speak(out: Int16Array, seconds = this.now - (this.openedAt ?? 0)): void {
    const { turns, voice, voiceDb } = this.around;
    const talks =
      !turns ||
      (seconds >= turns.first && (seconds - turns.first) % (turns.talk + turns.listen) < turns.talk);
    if (talks) play(out, voice, this.voiceFrom + this.now, fromDb(voiceDb));
  }

  carry(input: Int16Array, output: Int16Array, device: (heard: Int16Array, out: Int16Array) => void): void {
    const { heard, lastHeard, around } = this;
    this.now += 0.02;
    this.lines[0].process(input, heard);
    device(heard, output);
    play(output, around.background, this.now);
    const gain = fromDb(around.gainDb);
    const echo = around.acousticEcho && this.openedAt === undefined ? 0 : fromDb(around.echoDb);
    for (let i = 0; i < 160; i++)
      output[i] = clip(
        gain * output[i] + echo * (0.9 * heard[i] - 0.4 * (i < 23 ? lastHeard[137 + i] : heard[i - 23])),
      );
    lastHeard.set(heard);
    this.lines[1].process(output, output);
  }

  close(): void {
    for (const line of this.lines) line.close();
  }
}
