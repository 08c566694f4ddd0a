// The modem's speed against real time and against the codecs, and what it allocates. All in CPU time.
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Line, Random } from '#channel';
import { DownlinkMonitor, encodeUplink, FRAME_SAMPLES, IvsModem, PsapModem, UplinkMonitor } from '#modem';
import { GROUPS } from '../libs/channel/src/campaign/conditions';
import { Trial } from '../libs/channel/src/campaign/trial';
import { speech } from '../libs/channel/test/audio';

const TRIALS = Number(process.argv[2] ?? 8);
const FRAME_SECONDS = 0.02;
const output = new Int16Array(FRAME_SAMPLES);

function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const framesOf = (samples: Int16Array): Int16Array[] =>
  Array.from({ length: samples.length / FRAME_SAMPLES }, (_, i) =>
    samples.subarray(i * FRAME_SAMPLES, (i + 1) * FRAME_SAMPLES),
  );

const timesRealTime = (frames: number, seconds: number): string =>
  `${Math.round((frames * FRAME_SECONDS) / seconds)} times real time`;

const trials = (): Trial[] =>
  GROUPS.full[0].conditions.flatMap((condition, i) =>
    Array.from({ length: TRIALS }, (_, n) => new Trial(condition, new Random(1, i, n))),
  );

// Recording the calls also warms the compiler up.
const calls = trials().map((trial) => {
  const call = { msd: trial.msd, atIvs: [] as Int16Array[], atPsap: [] as Int16Array[] };
  trial.run((atIvs, atPsap) => {
    call.atIvs.push(atIvs.slice());
    call.atPsap.push(atPsap.slice());
  });
  return call;
});
const frames = calls.reduce((sum, call) => sum + call.atPsap.length, 0);

let decoded = 0;
const whole = cpuSeconds(() => trials().forEach((trial) => trial.run()));
const psap = cpuSeconds(() => {
  for (const { atPsap } of calls) {
    const modem = new PsapModem({ onEvent: ({ type }) => (decoded += +(type === 'MSD')) });
    modem.requestMsd();
    for (const frame of atPsap) modem.process(frame, output);
  }
});
const ivs = cpuSeconds(() => {
  for (const { msd, atIvs } of calls) {
    const modem = new IvsModem({ msd: () => msd });
    for (const frame of atIvs) modem.process(frame, output);
  }
});
console.log(`${calls.length} campaign calls replayed from START to the good CRC, ${decoded} decoded`);
console.log(`PSAP modem: ${timesRealTime(frames, psap)}`);
console.log(`IVS modem: ${timesRealTime(frames, ivs)}`);
console.log(`Both modems: ${((100 * (psap + ivs)) / whole).toFixed(1)} % of the campaign's CPU time`);

const signal = framesOf(encodeUplink(new Random(1).bytes(140)));
for (const codec of ['gsm-fr', 'amr-12.2', 'amr-4.75'] as const) {
  const line = new Line({ codec });
  const seconds = cpuSeconds(() =>
    [1, 2, 3].forEach(() => signal.forEach((frame) => line.process(frame, output))),
  );
  console.log(`One ${codec} line: ${timesRealTime(3 * signal.length, seconds)}`);
}

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;
const young = (): number =>
  getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')!.space_used_size;

/** Counts the frames that allocate. One that completes a message or a data part makes a few small objects. */
function allocation(input: Int16Array[], step: (frame: Int16Array) => unknown): string {
  const growth = (work: (frame: Int16Array) => unknown): number[] => {
    collect();
    return input.map((frame) => {
      const before = young();
      work(frame);
      return young() - before;
    });
  };
  for (let i = 0; i < 100; i++) input.forEach(step);
  growth(() => undefined);
  const measuring = growth(() => undefined).sort((a, b) => a - b)[input.length >> 1];
  const bytes = growth(step).map((grown) => Math.max(0, grown - measuring));
  const share = (100 * bytes.filter(Boolean).length) / input.length;
  return `${share.toFixed(0)} % of frames allocate, ${Math.round(bytes.reduce((a, b) => a + b) / input.length)} bytes a frame on average`;
}

const talk = framesOf(speech(1, 10));
const feedback = calls.slice(0, 3).flatMap((call) => call.atIvs);
const ivsModem = new IvsModem({ msd: () => calls[0].msd });
const psapModem = new PsapModem({ linkAcks: 0, onEvent: () => psapModem.requestMsd() });
const [up, down] = [new UplinkMonitor({ onEvent: () => {} }), new DownlinkMonitor({ onEvent: () => {} })];
psapModem.requestMsd();
const allocated = {
  'IVS modem': allocation(feedback, (frame) => ivsModem.process(frame, output)),
  'PSAP modem': allocation(
    calls.slice(0, 3).flatMap((call) => call.atPsap),
    (frame) => psapModem.process(frame, output),
  ),
  'uplink monitor': allocation(signal, (frame) => up.process(frame)),
  'downlink monitor in speech': allocation(talk, (frame) => down.process(frame)),
};
for (const [name, text] of Object.entries(allocated)) console.log(`${name}: ${text}`);
