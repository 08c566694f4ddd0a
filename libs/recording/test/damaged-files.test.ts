import fc from 'fast-check';
import { InputError } from '#errors';
import { writeWav } from '#modem';
import { analyzeRecording } from '../src';
import { feedback } from './calls';
import { LINKS, packetsOf, pcap, pcapng } from './captures';

const audio = feedback('START', 1);
const packets = packetsOf(audio, { from: 1, to: 2, size: 20 }).slice(0, 10);

/** Each file with the part that its damage falls in. */
const FILES = {
  WAV: [writeWav(audio, audio.toReversed()), 48],
  pcap: [pcap(packets, LINKS['two VLAN tags and IPv6'])],
  pcapng: [pcapng(packets)],
};

test.each(Object.keys(FILES))('a damaged %s file gives an analysis or a message, never a crash', (name) => {
  const [file, reach = file.length] = FILES[name];
  const edit = fc.record({
    at: fc.oneof(fc.nat(47), fc.nat(reach - 1)),
    bytes: fc.array(fc.oneof(fc.constantFrom(0, 1, 3, 6, 8, 64, 0x7f, 0x80, 0xff), fc.nat(255)), {
      minLength: 1,
      maxLength: 4,
    }),
  });
  const endings = new Set();
  const property = fc.property(
    fc.array(edit, { maxLength: 5 }),
    fc.option(fc.nat(reach), { freq: 2 }),
    (edits, length) => {
      const damaged = Buffer.from(file);
      for (const { at, bytes } of edits) Buffer.from(bytes).copy(damaged, at);
      try {
        const { seconds, events } = analyzeRecording(damaged.subarray(0, length ?? undefined));
        expect([seconds, ...events.map(({ at }) => at)].every((time) => time >= 0 && time < Infinity)).toBe(
          true,
        );
        endings.add('analysis');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        endings.add('message');
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 400) });
  expect(endings.size).toBe(2);
});
