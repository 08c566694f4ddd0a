import { openChannel, Random } from '#channel';
import { join, silence, transform } from '../../channel/test/audio';
import { DownlinkMonitor, encodeFeedback, encodeUplink, IvsModem, PsapModem, UplinkMonitor } from '../src';
import { DOWNLINK_ALPHABET } from '../src/signal/modulation';
import { CODE_WORDS } from '../src/signal/feedback-frame';
import { MSD_FRAME_FORMATS } from '../src/signal/msd-frame';

export * from '../../channel/test/audio';

export const MSD = new Random(7).bytes(140);

export const message = (type, count = 1) => encodeFeedback({ type }, count);
export const hlAck = (value, count = 1) => encodeFeedback({ type: 'HLACK', value }, count);
export const uplink = (versions, mode = 'fast') => encodeUplink(MSD, { versions, mode });
export const types = (events) => events.map(({ type }) => type);

/** Messages whose data fields keep only their first `kept` symbols. The rest match no code word. */
export function garbled(samples, kept) {
  const copy = samples.slice();
  for (let start = 0; start < copy.length; start += 3200) {
    const fields = copy[start + 600] < 0 ? [2240, 2720] : [2560];
    for (let i = kept; i < 15; i++) {
      const apart = (a, b) => Math.abs(Math.min(a, 15 - a) - Math.min(b, 15 - b)) > 0;
      const stranger = DOWNLINK_ALPHABET.waveforms.find((_, d) =>
        CODE_WORDS.every((word) => apart(word[i], d)),
      );
      for (const field of fields) copy.set(stranger, start + field + 32 * i);
    }
  }
  return copy;
}

export const unreliable = (samples) => garbled(samples, 5);

/** An uplink signal with its first data parts silenced, and its sync fragments left. */
export function withoutParts(samples, count, mode = 'fast') {
  const copy = samples.slice();
  const format = MSD_FRAME_FORMATS[mode];
  for (let i = 0; i < count; i++) {
    const origin = 2080 + Math.floor(i / 3) * format.samples;
    copy.fill(0, origin + format.parts[i % 3].start, origin + format.parts[i % 3].end);
  }
  return copy;
}

function monitor(Monitor, samples, profile) {
  const events = [];
  const instance = new Monitor({ profile, onEvent: (event) => events.push(event) });
  transform(samples, (frame) => instance.process(frame));
  instance.flush();
  return events;
}

export const uplinkEvents = (samples, profile) => monitor(UplinkMonitor, samples, profile);
export const downlinkEvents = (samples, profile) => monitor(DownlinkMonitor, samples, profile);

/** One modem, to which a test plays the far end's audio. Each event has `at`, in seconds. */
function bench(Modem, options) {
  const events = [];
  let frames = 0;
  let sent = silence(0);
  const modem = new Modem({ ...options, onEvent: (event) => events.push({ ...event, at: frames / 50 }) });
  const output = new Int16Array(160);
  const play = (...parts) => {
    const answer = transform(join(...parts), (frame) => {
      frames++;
      frame.set(modem.process(frame, output) ? output : output.fill(0));
    });
    sent = join(sent, answer);
  };
  return { modem, events, play, sent: () => sent };
}

export const ivsBench = (options) => bench(IvsModem, { msd: () => MSD, ...options });
export const psapBench = (options) => bench(PsapModem, options);

/**
 * Both modems on a channel. The PSAP pulls at once unless the IVS pushes, and answers the MSD with an HL-ACK.
 * `impair` may change what each end is about to hear.
 */
export function call({
  channel = {},
  push = false,
  value = 0,
  impair,
  ivs: ivsOptions,
  psap: psapOptions,
  seconds = 20,
} = {}) {
  const line = openChannel({ codec: 'amr-12.2', seed: 1, ...channel });
  const log = { ivs: [], psap: [] };
  const [atIvs, fromIvs, atPsap, fromPsap] = [0, 1, 2, 3].map(() => new Int16Array(160));
  let frame = 0;
  const ivs = new IvsModem({
    msd: () => MSD,
    ...ivsOptions,
    onEvent: (event) => log.ivs.push({ ...event, at: frame / 50 }),
  });
  const psap = new PsapModem({
    ...psapOptions,
    onEvent: (event) => {
      log.psap.push({ ...event, at: frame / 50 });
      if (event.type === 'PUSH') psap.requestMsd();
      if (event.type === 'MSD') psap.sendHlAck(value);
    },
  });
  if (push) ivs.push();
  else psap.requestMsd();
  for (; frame < 50 * seconds && log.psap.at(-1)?.type !== 'IDLE'; frame++) {
    impair?.({ side: 'ivs', heard: atIvs, own: fromIvs, frame });
    if (!ivs.process(atIvs, fromIvs)) fromIvs.fill(0);
    line.uplink.process(fromIvs, atPsap);
    impair?.({ side: 'psap', heard: atPsap, own: fromPsap, frame });
    if (!psap.process(atPsap, fromPsap)) fromPsap.fill(0);
    line.downlink.process(fromPsap, atIvs);
  }
  line.close();
  return { ...log, msd: log.psap.find(({ type }) => type === 'MSD')?.msd, ivsModem: ivs, psapModem: psap };
}
