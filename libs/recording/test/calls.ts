import { Random } from '#channel';
import { encodeFeedback, encodeUplink, UplinkTransmitter } from '#modem';
import { parseHex, toHex } from '#msd';

export const MSD = new Random(1).bytes(140);
export const MSD_HEX = toHex(MSD);
/** Unlike `MSD`, it decodes. */
export const GOOD_MSD = parseHex(
  '0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010',
);

export const silence = (seconds) => new Int16Array(Math.round(8000 * seconds));
export const feedback = (type, count, value) => encodeFeedback({ type, value }, count);
export const scaled = (samples, gain) => samples.map((sample) => Math.round(sample * gain));

export function join(...parts) {
  const all = new Int16Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export function mix(...parts) {
  const length = Math.max(...parts.map((part) => part.length));
  return new Int16Array(length).map((_, n) => parts.reduce((sum, part) => sum + (part[n] ?? 0), 0));
}

/** An MSD signal whose CRC is wrong. */
export function undecodable(versions) {
  const transmitter = new UplinkTransmitter();
  transmitter.start(MSD, 'fast', { corruptCrc: true });
  const samples = new Int16Array(encodeUplink(MSD, { versions }).length);
  for (let at = 0; at < samples.length; at += 160) transmitter.write(samples.subarray(at, at + 160));
  return samples;
}

/** A transfer in pull mode, whose times are known: START at 0.5 s, the MSD from 1.9 s, HL-ACK 2 from 6.1 s. */
export const PULL = {
  uplink: join(silence(1.9), encodeUplink(MSD, { versions: 2 }), silence(2)),
  downlink: join(
    silence(0.5),
    feedback('START', 5),
    feedback('NACK', 4),
    feedback('ACK', 5),
    feedback('HLACK', 5, 2),
    silence(1),
  ),
};

export const counts = ({ events }) =>
  events.reduce(
    (all, { direction, type }) => ({
      ...all,
      [`${direction} ${type}`]: (all[`${direction} ${type}`] ?? 0) + 1,
    }),
    {},
  );

/** Checks that an analysis shows PULL, `offset` seconds into the recording. */
export function expectPull(analysis, offset = 0) {
  expect(analysis.msds.map(({ hex }) => hex)).toEqual([MSD_HEX]);
  expect(counts(analysis)).toEqual({
    'downlink START': 5,
    'downlink NACK': 4,
    'downlink ACK': 5,
    'downlink HLACK': 5,
    'uplink SYNC': 1,
    'uplink MSD': 1,
    'uplink TRANSMISSION': 1,
  });
  const first = (type) => analysis.events.find((event) => event.type === type);
  expect(first('HLACK').value).toBe(2);
  for (const [type, at] of Object.entries({ START: 0.5, SYNC: 1.9, HLACK: 6.1 }))
    expect(first(type).at).toBeCloseTo(at + offset, 2);
  expect(analysis.blockedSeconds).toBeCloseTo(7.6, 2);
  expect(analysis.calls[0].transfers).toMatchObject([{ outcome: 'acknowledged' }]);
}
