import { Random } from '#channel';
import { SAMPLE_RATE } from '#modem';

const TABLE = 256;
const LEVEL = 4000;
const SYLLABLES_PER_SECOND = 4;
/** The first three formants of "a" and "e", in Hz. */
const VOWELS = [
  [700, 1200, 2500],
  [450, 1900, 2600],
];

/** One pitch period of a vowel, at an RMS of 1. */
function period(pitch: number, formants: readonly number[]): Float32Array {
  const wave = new Float32Array(TABLE);
  for (let harmonic = 1; harmonic * pitch < 3000; harmonic++) {
    const hertz = harmonic * pitch;
    const resonance = formants.reduce((sum, formant) => sum + 3 / (1 + ((hertz - formant) / 120) ** 2), 1);
    // Spread phases keep the peaks low.
    const phase = 0.4 * harmonic * harmonic;
    for (let i = 0; i < TABLE; i++) {
      wave[i] += (resonance / harmonic) * Math.sin((2 * Math.PI * harmonic * i) / TABLE + phase);
    }
  }
  const rms = Math.sqrt(wave.reduce((sum, value) => sum + value * value, 0) / TABLE);
  return wave.map((value) => value / rms);
}

/** Vowels without a pause, on a pitch that rises and falls. */
export class Voice {
  private readonly pitch: number;
  private readonly vowels: Float32Array[];
  private seconds: number;
  private phase = 0;

  constructor(seed: number) {
    const random = new Random(seed);
    this.pitch = 110 + 100 * random.next();
    this.seconds = 10 * random.next();
    this.vowels = VOWELS.map((formants) => period(this.pitch, formants));
  }

  /** Adds the next frame of speech to what `output` holds. */
  mixInto(output: Int16Array): void {
    const duration = output.length / SAMPLE_RATE;
    const loudness = (at: number): number =>
      LEVEL * (0.8 + 0.3 * Math.sin(2 * Math.PI * SYLLABLES_PER_SECOND * at));
    const from = loudness(this.seconds);
    const slope = (loudness(this.seconds + duration) - from) / output.length;
    const step = (this.pitch * (1 + 0.12 * Math.sin(6 * this.seconds)) * TABLE) / SAMPLE_RATE;
    const blend = 0.5 + 0.5 * Math.sin(7 * this.seconds);
    const [first, second] = this.vowels;
    for (let i = 0; i < output.length; i++) {
      const k = Math.floor(this.phase);
      const sample = output[i] + (from + slope * i) * (blend * first[k] + (1 - blend) * second[k]);
      output[i] = Math.max(-32768, Math.min(32767, sample));
      this.phase = (this.phase + step) % TABLE;
    }
    this.seconds += duration;
  }
}
