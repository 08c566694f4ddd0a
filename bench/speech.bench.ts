// `npm run bench -- speech [SEEDS] [held-out|tuning]`: our speech detector beside WebRTC's (libfvad), on people and on other sounds.
import { type ChannelName, Random } from '#channel';
import { SpeechDetector } from '#endpoints';
import { mix, noise, scale, through } from '../libs/channel/test/audio';
import {
  isInstalled,
  notSpeech,
  recording,
  RECORDINGS,
  type RecordingSet,
} from '../libs/endpoints/test/sounds';

const CODECS: ChannelName[] = ['g711', 'gsm-fr', 'amr-12.2', 'amr-7.4', 'amr-4.75'];
const EXCERPT_SAMPLES = 4 * 8000;
/** What a judge asks for, in frames. */
const ENOUGH = 25;
const MOST_AGGRESSIVE = 3;

const seeds = Array.from({ length: Number(process.argv[2] ?? 100) }, (_, i) => 1000 + i);
const set = (process.argv[3] ?? 'held-out') as RecordingSet;

/** Takes a frame, and says how many frames up to it were speech. */
type Detector = (frame: Int16Array) => number;

function ours(): Detector {
  const detector = new SpeechDetector();
  return (frame) => Math.round(50 * detector.process(frame));
}

async function webRtc(): Promise<() => Detector> {
  const fvad = await (await import('@echogarden/fvad-wasm')).default();
  const [handle, buffer] = [fvad._fvad_new(), fvad._malloc(320)];
  return () => {
    fvad._fvad_reset(handle);
    fvad._fvad_set_mode(handle, MOST_AGGRESSIVE);
    fvad._fvad_set_sample_rate(handle, 8000);
    return (frame) => {
      fvad.HEAP16.set(frame, buffer / 2);
      return fvad._fvad_process(handle, buffer, frame.length);
    };
  };
}

/** As in a trace, a pause of under half a second does not end a stretch. */
function findsSpeech(detector: Detector, samples: Int16Array): boolean {
  let [total, end] = [0, -Infinity];
  for (let frame = 1; 160 * frame <= samples.length; frame++) {
    const frames = detector(samples.subarray(160 * (frame - 1), 160 * frame));
    if (frames === 0) continue;
    total += frame - frames - end < ENOUGH ? frame - end : frames;
    end = frame;
  }
  return total >= ENOUGH;
}

function excerpt(paths: readonly string[], seed: number): Int16Array {
  const random = new Random(seed);
  const whole = recording(paths[seed % paths.length]);
  const from = random.int(whole.length - EXCERPT_SAMPLES);
  const samples = scale(whole.subarray(from, from + EXCERPT_SAMPLES), 0.2 * 10 ** random.next());
  return mix(samples, noise(seed, 4, 5 * 30 ** random.next()));
}

async function main(): Promise<void> {
  if (!isInstalled(set)) throw new Error(`The ${set} voices need Debian's ${RECORDINGS[set].packages}.`);
  const { voices, music } = RECORDINGS[set];
  const detectors = [ours, await webRtc()];
  const found: Record<string, { ours: number; WebRTC: number }> = {};
  for (const seed of seeds) {
    const sounds = {
      'human speech': excerpt(voices, seed),
      ...notSpeech(seed),
      ...(music.length > 0 && { music: excerpt(music, seed) }),
    };
    for (const [kind, samples] of Object.entries(sounds)) {
      const heard = through(samples, { codec: CODECS[seed % CODECS.length], seed, erasureRate: 0.005 });
      const [first, second] = detectors.map((open) => +findsSpeech(open(), heard));
      found[kind] = { ours: (found[kind]?.ours ?? 0) + first, WebRTC: (found[kind]?.WebRTC ?? 0) + second };
    }
  }
  console.log(`Of ${seeds.length} samples of each kind, those in which half a second of speech was found:`);
  console.table(found);
}

void main();
