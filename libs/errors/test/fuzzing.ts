import fc from 'fast-check';
import { InputError } from '#errors';

/** FUZZ_RUNS and FUZZ_SEED make a longer run, or another one. */
export const fuzzRuns = (usual) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? usual),
});

const NUMBERS = ['', '0', '-1', '1', '60', '255', '65536', '2147483648', '1e999', '0.5', '9'.repeat(22)];
const place = fc.noBias(fc.nat(2 ** 20));

/** A sound text after a few edits. Most leave its structure whole, so that the damage gets past the first checks. */
export function damaged(text, pieces) {
  const piece = fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary-ascii', maxLength: 4 }));
  const swap = (pattern, by) =>
    fc.tuple(place, by).map(([nth, put]) => (now) => {
      const found = [...now.matchAll(pattern)];
      const { index = 0, 0: old = '' } = found[nth % found.length] ?? {};
      return now.slice(0, index) + (put ?? old + old) + now.slice(index + old.length);
    });
  const edit = fc.oneof(
    fc.tuple(place, fc.nat(12), piece).map(([at, cut, put]) => (now) => {
      const from = at % (now.length + 1);
      return now.slice(0, from) + put + now.slice(from + cut);
    }),
    swap(/\d+/g, fc.constantFrom(...NUMBERS)),
    swap(/[\w.]+/g, fc.oneof(piece, fc.constantFrom(...text.match(/[\w.]+/g), 'constructor', '__proto__'))),
    // A line or an XML element is lost, or comes twice.
    swap(/<(\w+)[^<>]*(\/>|>[^<]*<\/\1>)|^[^<\n]*\n/gm, fc.constantFrom('', null)),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) => edits.reduce((now, apply) => apply(now), text));
}

/** Each input must be read, or refused with a message. Both must happen, or the inputs reach too little. */
export async function readsOrRefuses(inputs, read, usualRuns, Refusal = InputError) {
  const endings = new Set();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await read(input);
      endings.add('read');
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The mark of a crash that was passed off as a message.
      if (/Cannot read prop|is not a function|Invalid (array|time)|\[object /.test(error.message))
        throw error;
      endings.add('refused');
    }
  });
  await fc.assert(property, fuzzRuns(usualRuns));
  expect([...endings].sort()).toEqual(['read', 'refused']);
}
