// An hour of synthetic speech, DTMF and signalling tones must raise no event (TS 26.269 5.2.4).
// A WAV file, given as the argument, is scanned instead.
import { readFileSync } from 'node:fs';
import { DownlinkMonitor, FRAME_SAMPLES, IvsModem, PsapModem, SAMPLE_RATE, UplinkMonitor } from '#modem';
import { join, signallingTones, speech, through } from '../libs/channel/test/audio';
import { readAudio } from '../libs/modem/src/profile/read-audio';

const CODECS = ['g711', 'gsm-fr', 'amr-12.2', 'g711', 'amr-4.75'] as const;

function* audio(): Generator<Int16Array> {
  if (process.argv[2]) return yield* readAudio(readFileSync(process.argv[2]));
  for (let minute = 0; minute < 60; minute++) {
    const samples = join(signallingTones(minute), speech(minute, 50)).subarray(0, 60 * SAMPLE_RATE);
    yield through(samples, { codec: CODECS[minute % CODECS.length], seed: minute });
  }
}

const events: object[] = [];
const onEvent = (event: object): void => void events.push(event);
const monitors = [new UplinkMonitor({ onEvent }), new DownlinkMonitor({ onEvent })];
const psap = new PsapModem({ onEvent });
const modems = [psap, new IvsModem({ msd: () => new Uint8Array(1), onEvent })];
// A PSAP that has asked for an MSD takes a single preamble as a sync frame.
psap.requestMsd();

const output = new Int16Array(FRAME_SAMPLES);
let seconds = 0;
let monitorSeconds = 0;
for (const samples of audio()) {
  const frames = Array.from({ length: Math.floor(samples.length / FRAME_SAMPLES) }, (_, i) =>
    samples.subarray(i * FRAME_SAMPLES, (i + 1) * FRAME_SAMPLES),
  );
  const before = process.cpuUsage();
  for (const monitor of monitors) for (const frame of frames) monitor.process(frame);
  const { user, system } = process.cpuUsage(before);
  monitorSeconds += (user + system) / 1e6;
  for (const modem of modems) for (const frame of frames) modem.process(frame, output);
  seconds += samples.length / SAMPLE_RATE;
}

console.log(
  `${events.length} false detections in ${(seconds / 60).toFixed(0)} minutes, by both modems and both monitors`,
);
console.log(`Both monitors together: ${monitorSeconds.toFixed(1)} s of CPU time`);
for (const event of events) console.log(event);
if (events.length) process.exitCode = 1;
