import type { ChannelName } from '../codecs';

export type CampaignSet = 'full' | 'clean' | 'noise' | 'gain' | 'signalling';

export interface Condition {
  name: string;
  codec: ChannelName;
  erasureRate: number;
  /** TS 26.269 Table 1. */
  referenceDeviation: number;
  noise: boolean;
  gainDb: number;
  /** The call starts with a push and ends with an HL-ACK. */
  signalling: boolean;
}

/**
 * TS 26.267 Table A.1, with the percentage of frames erased and the figure from TS 26.269 Table 1.
 * The percentages are our model, not 3GPP's error patterns. They stay fixed, so that results compare.
 */
const RADIO: readonly (readonly [ChannelName, string, number, number])[] = [
  ['gsm-fr', 'C/I 7 dB', 8.9, 1223],
  ['gsm-fr', 'C/I 10 dB', 1.0, 1190],
  ['gsm-fr', 'C/I 13 dB', 0.02, 1167],
  ['gsm-fr', 'C/I 16 dB', 0, 1156],
  ['gsm-fr', 'error free', 0, 1181],
  ['gsm-fr', 'RSSI -100 dBm', 1.0, 1149],
  ['amr-12.2', 'C/I 7 dB', 11, 1112],
  ['amr-12.2', 'C/I 10 dB', 1.3, 1129],
  ['amr-12.2', 'C/I 13 dB', 0.16, 1092],
  ['amr-12.2', 'error free', 0, 1130],
  ['amr-10.2', 'C/I 7 dB', 4.4, 1045],
  ['amr-10.2', 'C/I 10 dB', 0.5, 1052],
  ['amr-10.2', 'C/I 13 dB', 0, 994],
  ['amr-7.95', 'C/I 7 dB', 0.6, 1067],
  ['amr-7.95', 'C/I 10 dB', 0, 1059],
  ['amr-7.4', 'C/I 7 dB', 0.5, 988],
  ['amr-7.4', 'C/I 10 dB', 0.02, 971],
  ['amr-6.7', 'C/I 7 dB', 0.12, 954],
  ['amr-5.9', 'C/I 4 dB', 1.4, 931],
  ['amr-5.9', 'C/I 7 dB', 0.06, 953],
  ['amr-5.15', 'C/I 4 dB', 0.9, 836],
  ['amr-5.15', 'C/I 7 dB', 0.06, 854],
  ['amr-4.75', 'C/I 1 dB', 4.6, 737],
  ['amr-4.75', 'C/I 4 dB', 0.4, 762],
  ['amr-4.75', 'C/I 7 dB', 0.04, 770],
  ['amr-4.75', 'RSSI -100 dBm', 0.04, 771],
];

/** TS 26.269 5.2.1.4 */
export const DOWNLINK_NOISE_DEVIATION = 2056;

const FULL: readonly Condition[] = RADIO.map(([codec, radio, percent, referenceDeviation]) => ({
  name: `${codec}, ${radio}`,
  codec,
  erasureRate: percent / 100,
  referenceDeviation,
  noise: false,
  gainDb: 0,
  signalling: false,
}));

/** Conditions whose mean time TS 26.269 5.2.1 limits as one. */
export interface ConditionGroup {
  name: string;
  limitSeconds: number;
  conditions: readonly Condition[];
}

function varied(name: string, limitSeconds: number, change: Partial<Condition>): ConditionGroup {
  const conditions = FULL.map((condition) => ({
    ...condition,
    ...change,
    name: `${condition.name}, ${name}`,
  }));
  return { name, limitSeconds, conditions };
}

/** Table 2's factors are powers of two, which its decibels round. */
const gain = (factor: number): Partial<Condition> => ({ gainDb: 20 * Math.log10(factor) });

export const GROUPS: Readonly<Record<CampaignSet, readonly ConditionGroup[]>> = {
  full: [{ name: 'full campaign', limitSeconds: 2.9, conditions: FULL }],
  clean: [
    {
      name: 'error free',
      limitSeconds: 2,
      conditions: FULL.filter(({ name }) => name.endsWith('error free')),
    },
  ],
  noise: [varied('noise at 10 dB SNR', 3.2, { noise: true })],
  gain: [
    varied('gain -12 dB', 2.95, gain(0.25)),
    varied('gain -6 dB', 2.95, gain(0.5)),
    varied('gain +6 dB', 2.95, gain(2)),
    varied('gain +12 dB', 3.3, gain(4)),
  ],
  signalling: [varied('push and HL-ACK', 2.9, { signalling: true })],
};
