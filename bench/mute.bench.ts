// `npm run bench -- mute [SEEDS] [CHANNEL,…]`: does a voice under a modem signal ever pass for silence, or silence for a voice?
import { currentCatalog as catalog, defaultTimers, fullIfs, type Role } from '#catalog';
import { CHANNEL_NAMES, type ChannelName, parseChannelName, Random } from '#channel';
import { CallRecorder, type CallTrace } from '#endpoints';
import { judge } from '#judge';
import { encodeFeedback, encodeUplink, FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { simulateTest } from '#simulation';
import { join, mix, silence, speech, through } from '../libs/channel/test/audio';

const seeds = Array.from({ length: Number(process.argv[2] ?? 20) }, (_, i) => i + 1);
const channels = process.argv[3]?.split(',').map(parseChannelName) ?? CHANNEL_NAMES;
const forms = { ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') };
const MUTE_STEP = 5;

function simulatorPasses(side: Role, talks: boolean, channel: ChannelName, seed: number): boolean {
  const testId = side === 'IVS' ? 'TD_BAS_13' : 'TD_BAS_14';
  const faults = talks ? [`${side.toLowerCase()}-talks-during-msd`] : [];
  return simulateTest({ testId, ...forms, faults, channel, seed }).steps[MUTE_STEP - 1].result === 'pass';
}

/** An unattended run, in which the far side's voice comes in syllables, and only while its modem is sending. */
function farDevicePasses(side: Role, talks: boolean, codec: ChannelName, seed: number): boolean {
  const sent = {
    IVS: join(
      encodeFeedback({ type: 'PUSH' }, 3),
      silence(0.1),
      encodeUplink(new Random(seed).bytes(140), { versions: 2 }),
    ),
    PSAP: join(
      encodeFeedback({ type: 'START' }, 4),
      encodeFeedback({ type: 'NACK' }, 4),
      encodeFeedback({ type: 'HLACK', value: 0 }, 2),
      silence(0.1),
    ),
  };
  sent[side] = through(talks ? mix(sent[side], speech(seed, 4)) : sent[side], { codec, seed });
  const call: CallTrace = {
    ...{ id: 1, from: 'IVS', caller: '', called: '', service: 'ecall', startedAt: 0 },
    ...{ answeredAt: 0, endedAt: null, profile: 'builtin', channel: 'external', events: [] },
  };
  const recorder = new CallRecorder(call, {});
  for (let end = FRAME_SAMPLES; end <= 4 * SAMPLE_RATE; end += FRAME_SAMPLES) {
    const frameOf = (samples: Int16Array): Int16Array => samples.subarray(end - FRAME_SAMPLES, end);
    recorder.line(frameOf(sent.IVS), frameOf(sent.PSAP), end / SAMPLE_RATE);
  }
  const simulated: Role[] = [side === 'IVS' ? 'PSAP' : 'IVS'];
  const trace = { simulated, timers: defaultTimers, now: 60, events: [], calls: [call] };
  const focus = { firstCall: 0, lines: 1, since: 0, unattended: true };
  return judge(trace, focus, [{ see: 'muted', side }]).outcome === 'pass';
}

for (const channel of channels) {
  const figures = Object.entries({ simulator: simulatorPasses, 'far device': farDevicePasses }).map(
    ([name, passes]) => {
      const wrong = (talks: boolean): number =>
        (['IVS', 'PSAP'] as const).flatMap((side) =>
          seeds.filter((seed) => passes(side, talks, channel, seed) === talks),
        ).length;
      const [missed, doubted] = [wrong(true), wrong(false)];
      if (missed + doubted > 0) process.exitCode = 1;
      return `${name}: ${missed} voices passed, ${doubted} muted sides did not`;
    },
  );
  console.log(`${channel}, of ${2 * seeds.length} each. ${figures.join('; ')}`);
}
