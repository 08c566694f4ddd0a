// What a telephone line carries besides a modem. The recordings are Debian's, and none is kept here.
import { existsSync, readFileSync } from 'node:fs';
import { Random } from '#channel';
import { encodeFeedback, encodeUplink } from '#modem';
import {
  clip,
  deviation,
  join,
  mix,
  noise,
  scale,
  signallingTones,
  silence,
  tones,
} from '../../channel/test/audio';

const prompts = (speaker: string): string => `/usr/share/asterisk/sounds/${speaker}/demo-instruct.wav`;
const codec2 = (name: string): string => `/usr/share/codec2/raw/${name}.raw`;
const onHold = (name: string): string => `/usr/share/asterisk/moh/${name}.wav`;

/** The detector and the judges were tuned on the first set, and are measured on the second. */
export const RECORDINGS = {
  tuning: {
    packages: 'asterisk-core-sounds-en-wav and codec2-examples',
    voices: [prompts('en_US_f_Allison'), codec2('ve9qrp'), codec2('hts')],
    music: [] as string[],
  },
  'held-out': {
    packages: 'asterisk-core-sounds-{fr,it,ru}-wav, asterisk-moh-opsound-wav and codec2-examples',
    voices: [
      ...['fr_CA_f_June', 'it_IT_m_Carlo', 'ru_RU_f_IvrvoiceRU'].map(prompts),
      ...['vk5qi', 'cq_ref', 'kristoff'].map(codec2),
    ],
    music: ['macroform-cold_day', 'manolo_camp-morning_coffee', 'reno_project-system'].map(onHold),
  },
};
export type RecordingSet = keyof typeof RECORDINGS;

export const isInstalled = (set: RecordingSet): boolean =>
  [...RECORDINGS[set].voices, ...RECORDINGS[set].music].every((path) => existsSync(path));

/** The usual level of speech on a line, -26 dBov. */
export const SPEECH_LEVEL = 1640;
const LONGEST_SAMPLES = 120 * 8000;

export const atLevel = (samples: Int16Array, rms: number): Int16Array =>
  scale(samples, rms / deviation(samples));

const loaded = new Map<string, Int16Array>();

/** A recording of 8 kHz 16-bit samples, at the usual level. */
export function recording(path: string): Int16Array {
  if (!loaded.has(path)) {
    const bytes = readFileSync(path).subarray(path.endsWith('.wav') ? 44 : 0);
    const length = Math.min(LONGEST_SAMPLES, bytes.length >> 1);
    loaded.set(
      path,
      atLevel(
        Int16Array.from({ length }, (_, i) => bytes.readInt16LE(2 * i)),
        SPEECH_LEVEL,
      ),
    );
  }
  return loaded.get(path) as Int16Array;
}

/** Harmonics of one frequency, each of a random strength. */
function harmonics(random: Random, hertz: number, count: number, seconds: number): Int16Array {
  return mix(
    ...Array.from({ length: count }, (_, i) =>
      tones([hertz * (i + 1)], seconds, (4000 * random.next()) / Math.sqrt(i + 1)),
    ),
  );
}

/** On and off, in seconds. */
const cadence = (samples: Int16Array, on: number, off: number): Int16Array =>
  samples.map((sample, n) => ((n / 8000) % (on + off) < on ? sample : 0));

/** Mains hum, of 50 or 60 Hz or of their double from a rectifier. Whole seconds of it loop. */
export const hum = (random: Random, seconds: number): Int16Array =>
  harmonics(random, [50, 60, 100, 120][random.int(4)], 2 + random.int(6), seconds);

/** A GSM transmitter's 217 Hz in the audio, steady or coming and going with the radio's activity. */
export const buzz = (random: Random, seconds: number): Int16Array =>
  cadence(
    harmonics(random, 217, 2 + random.int(6), seconds),
    0.2 + random.next(),
    random.int(2) * random.next(),
  );

const RING_BACK = [[425], [400, 450], [440, 480], [350, 440]];

export const ringBack = (random: Random, seconds: number): Int16Array =>
  cadence(
    tones(RING_BACK[random.int(RING_BACK.length)], seconds),
    0.4 + random.next(),
    0.2 + 3 * random.next(),
  );

export const modemSignals = (random: Random): Int16Array =>
  join(
    ...(['PUSH', 'START', 'NACK', 'ACK'] as const).map((type) => encodeFeedback({ type }, 3)),
    encodeFeedback({ type: 'HLACK', value: 0 }, 3),
    ...(['fast', 'robust'] as const).map((mode) => encodeUplink(random.bytes(140), { mode, versions: 2 })),
  );

/** Sounds that must never pass for speech, by kind. Each has some noise, and a level of its own. */
export function notSpeech(seed: number): Record<string, Int16Array> {
  const random = new Random(seed);
  const level = (from: number, to: number): number => from * (to / from) ** random.next();
  const noisy = (samples: Int16Array): Int16Array =>
    mix(samples, noise(seed, samples.length / 8000, level(5, 200)));
  const modem = modemSignals(random);
  const modemGain = level(0.03, 1);
  const underModem = (sound: typeof hum): Int16Array =>
    mix(
      modem.map((sample) => clip(modemGain * sample)),
      atLevel(sound(random, modem.length / 8000), level(50, 400)),
    );
  return {
    hum: noisy(join(silence(1), atLevel(hum(random, 9), level(50, 2000)))),
    buzz: noisy(atLevel(buzz(random, 10), level(50, 2000))),
    tones: noisy(join(signallingTones(seed), atLevel(ringBack(random, 8), level(300, 4000)))),
    noise: noise(seed, 10, level(50, 3000)),
    modem: noisy(scale(modem, level(0.03, 1.5))),
    'modem over hum or buzz': noisy(underModem(seed % 2 ? hum : buzz)),
  };
}
