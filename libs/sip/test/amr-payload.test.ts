import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { Random } from '#channel';
import { packAmr, unpackAmr } from '../src/media/amr-payload';
import { concurrentWith } from './support';

const BITS = {
  narrow: { 0: 95, 1: 103, 2: 118, 3: 134, 4: 148, 5: 159, 6: 204, 7: 244, 8: 39, 15: 0 },
  wide: { 0: 132, 1: 177, 2: 253, 3: 285, 4: 317, 5: 365, 6: 397, 7: 461, 8: 477, 9: 40, 14: 0, 15: 0 },
};
const PACKINGS = [false, true].flatMap((wideband) =>
  [false, true].map((octetAligned) => ({ wideband, octetAligned })),
);
const bitsOf = ({ wideband }) => BITS[wideband ? 'wide' : 'narrow'];

const binary = (value, width) => Number(value).toString(2).padStart(width, '0');
const filled = (bits) => bits.padEnd(8 * Math.ceil(bits.length / 8), '0');
const bytes = (bits) => Uint8Array.from(filled(bits).match(/.{8}/g), (byte) => parseInt(byte, 2));

/** Frames of these types and their payload, put together as text. */
function example(types, packing, request = 5) {
  const random = new Random(1);
  const speech = types.map((type) =>
    Array.from({ length: bitsOf(packing)[type] }, () => random.int(2)).join(''),
  );
  const entries = types.map((type, n) => `${Number(n < types.length - 1)}${binary(type, 4)}1`);
  const fields = [binary(request, 4), ...entries, ...speech];
  return {
    frames: types.map((type, n) => bytes(`0${binary(type, 4)}100${speech[n]}`)),
    payload: bytes((packing.octetAligned ? fields.map(filled) : fields).join('')),
  };
}

describe.each(PACKINGS)('%j', (packing) => {
  const types = Object.keys(bitsOf(packing));

  test('frames of every type are laid out bit by bit, and read back', () =>
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...types), { minLength: 1, maxLength: 12 }), (chosen) => {
        const { frames, payload } = example(chosen, packing);
        expect(packAmr(frames, packing, 5)).toEqual(payload);
        expect(unpackAmr(payload, packing)).toEqual({ modeRequest: 5, frames });
      }),
      { seed: 1, numRuns: 60 },
    ));

  test('a payload of the wrong length or packing, with a reserved type or without end, is discarded', () => {
    const { payload } = example([7], packing);
    const other = example([7], { ...packing, octetAligned: !packing.octetAligned }).payload;
    const reserved = bytes(packing.octetAligned ? '11110000011001' : '1111011001');
    for (const bad of [payload.subarray(0, -1), [...payload, 0], other, reserved, [], Array(900).fill(255)])
      expect(unpackAmr(Uint8Array.from(bad), packing)).toBeUndefined();
  });

  concurrentWith("Debian's tshark", 'command -v tshark text2pcap')(
    "tshark's dissector reads what we pack",
    async () => {
      const payload = packAmr(example(types, packing).frames, packing, 2);
      const packet = Buffer.concat([Buffer.from('806000010000000000000001', 'hex'), payload]);
      const band = packing.wideband ? 'wb' : 'nb';
      const script = [
        'text2pcap -q -u 4000,4002 - - | tshark -n -r - -d udp.port==4000,rtp -d rtp.pt==96,amr',
        `-o 'amr.encoding.version:RFC 3267 ${packing.octetAligned ? 'octet aligned' : 'BW-efficient'}'`,
        `-o 'amr.mode:${packing.wideband ? 'Wideband' : 'Narrowband'} AMR'`,
        `-T fields -e amr.${band}.cmr -e amr.${band}.toc.ft -e _ws.expert.message`,
      ].join(' ');
      const input = `0 ${packet.toString('hex').replace(/../g, '$& ')}\n`;
      const read = execFileSync('sh', ['-c', script], { input, encoding: 'utf8', stdio: 'pipe' });
      expect(read.trim().split('\t')).toEqual(['2', types.join(',')]);
    },
  );
});
