import fc from 'fast-check';
import { writeWav } from '#modem';
import { readsOrRefuses } from '../../errors/test/fuzzing';
import { analyzeRecording } from '../src';
import { feedback } from './calls';
import { LINKS, packetsOf, pcap, pcapng } from './captures';
import { TUNNELS } from './tunnels';

const audio = feedback('START', 1);
// Short packets, so that most damage falls in a header.
const packets = [
  ...packetsOf(audio, { from: 1, to: 2, size: 20 }).slice(0, 8),
  ...packetsOf(audio, { from: 2, to: 1, size: 20, payloadType: 0 }).slice(0, 8),
];

const wav = Buffer.from(writeWav(audio, audio.toReversed()));
// RF64, with its sizes in a ds64 chunk, an odd chunk to skip, and an extensible format of 32-bit floats.
const rf64 = Buffer.concat([
  Buffer.from(
    `52463634 ffffffff 57415645 64733634 1c000000 ${'00'.repeat(8)} 0010000000000000 ${'00'.repeat(12)}
    4c495354 01000000 0000 666d7420 28000000 feff 0200 803e0000 00f40100 0800 2000 1600 2000 03000000
    03000000 00001000 800000aa 00389b71 64617461 ffffffff`.replace(/\s/g, ''),
    'hex',
  ),
  Buffer.from(Float32Array.from(audio.subarray(0, 1024), (sample) => sample / 32768).buffer),
]);

// Any bits are GSM frames, so the samples of the first file will do.
const gsm = Buffer.from(wav.subarray(0, 44 + 20 * 65));
gsm.write('31000100401f00005906000041000000', 20, 'hex');

/** Each file with the part that its damage falls in. */
const FILES = {
  WAV: [wav, 48],
  RF64: [rf64, 124],
  'GSM WAV': [gsm],
  pcap: [pcap(packets, LINKS['two VLAN tags and IPv6'])],
  'tunnelled pcap': [pcap(packets, TUNNELS['GTP-U with extension headers, mirrored by ERSPAN III'])],
  pcapng: [pcapng(packets, LINKS['Linux cooked'])],
};

test.each(Object.keys(FILES))('a damaged %s file gives an analysis or a message, never a crash', (name) => {
  const [file, reach = file.length] = FILES[name];
  const edit = fc.record({
    at: fc.oneof(fc.nat(47), fc.noBias(fc.nat(reach - 1))),
    bytes: fc.array(fc.oneof(fc.constantFrom(0, 1, 3, 6, 8, 64, 0x7f, 0x80, 0xff), fc.nat(255)), {
      minLength: 1,
      maxLength: 4,
    }),
  });
  const files = fc
    .tuple(fc.array(edit, { maxLength: 5 }), fc.option(fc.nat(reach), { freq: 2 }))
    .map(([edits, length]) => {
      const damaged = Buffer.from(file);
      for (const { at, bytes } of edits) Buffer.from(bytes).copy(damaged, at);
      return damaged.subarray(0, length ?? undefined);
    });
  const read = (bytes) => {
    const { seconds, events } = analyzeRecording(bytes);
    expect([seconds, ...events.map(({ at }) => at)].every((time) => time >= 0 && time < Infinity)).toBe(true);
  };
  return readsOrRefuses(files, read, 250);
});
