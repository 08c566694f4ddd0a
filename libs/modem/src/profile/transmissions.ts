import { FRAME_SAMPLES, VERSION_SYMBOLS } from '../constants';
import { DownlinkMonitor, drain } from '../monitors';
import { UplinkReceiver } from '../receiver/uplink-receiver';
import type { CodingProfile } from './profile';

/** The symbols of one MSD transmission, each as the probabilities of its 8 values. They need no coding profile. */
export interface Transmission {
  likelihoods: Float32Array;
  symbols: number;
}

export interface Heard {
  /** Those with at least one whole redundancy version, longest first. */
  transmissions: Transmission[];
  syncFrames: number;
  hlAcks: Set<number>;
}

/** Any channel may hold either direction. */
export function listen(channels: readonly Int16Array[], profile: CodingProfile): Heard {
  const heard: Heard = { transmissions: [], syncFrames: 0, hlAcks: new Set() };
  for (const samples of channels) {
    const uplink: UplinkReceiver = new UplinkReceiver(profile, {
      decoder: { decode: () => undefined },
      onEvent: ({ type }) => {
        if (type === 'SYNC') heard.syncFrames++;
        const { soft } = uplink;
        if (type !== 'SIGNAL_END' || !soft || soft.symbols < VERSION_SYMBOLS) return;
        heard.transmissions.push({
          likelihoods: soft.likelihoods.slice(0, 8 * soft.symbols),
          symbols: soft.symbols,
        });
      },
    });
    const downlink = new DownlinkMonitor({
      profile,
      onEvent: (event) => {
        if (event.type === 'HLACK' && event.reliable) heard.hlAcks.add(event.value);
      },
    });
    const frame = new Int16Array(FRAME_SAMPLES);
    for (let n = 0; n < samples.length; n += FRAME_SAMPLES) {
      frame.fill(0).set(samples.subarray(n, n + FRAME_SAMPLES));
      uplink.process(frame);
      downlink.process(frame);
    }
    drain(uplink);
    uplink.finish();
    downlink.flush();
  }
  heard.transmissions.sort((a, b) => b.symbols - a.symbols);
  return heard;
}
