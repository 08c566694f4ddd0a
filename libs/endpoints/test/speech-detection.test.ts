import { execFileSync, spawnSync } from 'node:child_process';
import { Line, Random } from '#channel';
import { SpeechDetector } from '#endpoints';
import { encodeFeedback, encodeUplink } from '#modem';
import { Voice } from '../src/speech/voice';
import { isInstalled, notSpeech, recording, RECORDINGS } from './sounds';

const CODECS = ['g711', 'amr-12.2', 'amr-4.75'];

/** The share of frames taken for speech. */
function share(samples, codec) {
  const [line, detector, heard] = [new Line({ codec }), new SpeechDetector(), new Int16Array(160)];
  const frames = Math.floor(samples.length / 160);
  let speech = 0;
  for (let i = 0; i < frames; i++) {
    line.process(samples.subarray(160 * i, 160 * i + 160), heard);
    if (detector.process(heard) > 0) speech++;
  }
  line.close();
  return speech / frames;
}

const tone = (hertz) =>
  Int16Array.from({ length: 8000 }, (_, i) => 8000 * Math.sin((2 * Math.PI * hertz * i) / 8000));

test.each(CODECS)("the simulators' voices are heard through %s", (codec) => {
  for (const seed of [1, 2, 3]) {
    const [voice, samples] = [new Voice(seed), new Int16Array(16_000)];
    for (let at = 0; at < samples.length; at += 160) voice.mixInto(samples.subarray(at, at + 160));
    expect(share(samples, codec)).toBeGreaterThan(0.7);
  }
});

test.each(CODECS)('modem signals, tones and noise through %s are not speech', (codec) => {
  const random = new Random(1);
  const signals = [
    ...['fast', 'robust'].map((mode) => encodeUplink(random.bytes(140), { mode, versions: 2 })),
    ...['PUSH', 'START', 'NACK', 'ACK'].map((type) => encodeFeedback({ type }, 3)),
    ...[0, 2].map((value) => encodeFeedback({ type: 'HLACK', value }, 3)),
    ...[425, 1000, 2100].map(tone),
    Int16Array.from({ length: 16_000 }, () => 2000 * random.gaussian()),
  ];
  expect(signals.map((samples) => share(samples, codec))).toEqual(signals.map(() => 0));
});

test.each(CODECS)(
  'hum, buzz and signalling tones through %s are not speech, under a modem either',
  (codec) => {
    for (const seed of [1, 2])
      for (const [kind, samples] of Object.entries(notSpeech(seed)))
        expect([kind, share(samples, codec)]).toEqual([kind, 0]);
  },
);

(isInstalled('tuning') ? test : test.skip).each(RECORDINGS.tuning.voices)(
  `the person in %s is heard through AMR (needs ${RECORDINGS.tuning.packages})`,
  (path) => expect(10 * share(recording(path).subarray(0, 80_000), 'amr-7.4')).toBeGreaterThan(1),
);

const hasTools = ['espeak-ng', 'sox'].every((tool) => spawnSync(tool, ['--version']).status === 0);

(hasTools ? test : test.skip).each(['en', 'en+f3'])(
  'words spoken by espeak-ng (%s) are heard in the telephone band (needs espeak-ng and sox)',
  (voice) => {
    const wav = execFileSync('espeak-ng', [
      '-v',
      voice,
      '--stdout',
      'Hello, can you hear me? We have had an accident on the motorway.',
    ]);
    const raw = execFileSync(
      'sox',
      ['-V1', '-R', '-t', 'wav', '-', '-r', '8000', '-t', 's16', '-', 'gain', '-6', 'sinc', '300-3400'],
      { input: wav },
    );
    const samples = new Int16Array(new Uint8Array(raw).buffer);
    // Only long vowels count, but one sentence must give the half second that a judge asks for.
    expect((share(samples, 'amr-12.2') * samples.length) / 8000).toBeGreaterThan(0.5);
  },
);
