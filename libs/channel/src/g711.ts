import { alaw, mulaw } from 'alawmulaw';

interface Law {
  encodeSample(sample: number): number;
  decodeSample(code: number): number;
}

/** Look-up tables, so that a frame costs no allocation and no branch. */
function tables(law: Law): { codes: Uint8Array; samples: Int16Array } {
  const codes = new Uint8Array(2 ** 16);
  for (let sample = -32768; sample < 32768; sample++) codes[sample & 0xffff] = law.encodeSample(sample);
  return { codes, samples: Int16Array.from({ length: 256 }, (_, code) => law.decodeSample(code)) };
}

const A_LAW = tables(alaw);
const MU_LAW = tables(mulaw);

function encode(codes: Uint8Array, pcm: Int16Array, out: Uint8Array): Uint8Array {
  for (let n = 0; n < pcm.length; n++) out[n] = codes[pcm[n] & 0xffff];
  return out;
}

function decode(samples: Int16Array, bytes: Uint8Array, out: Int16Array): Int16Array {
  for (let n = 0; n < bytes.length; n++) out[n] = samples[bytes[n]];
  return out;
}

export function encodeALaw(pcm: Int16Array, out: Uint8Array = new Uint8Array(pcm.length)): Uint8Array {
  return encode(A_LAW.codes, pcm, out);
}

export function decodeALaw(bytes: Uint8Array, out: Int16Array = new Int16Array(bytes.length)): Int16Array {
  return decode(A_LAW.samples, bytes, out);
}

export function encodeMuLaw(pcm: Int16Array, out: Uint8Array = new Uint8Array(pcm.length)): Uint8Array {
  return encode(MU_LAW.codes, pcm, out);
}

export function decodeMuLaw(bytes: Uint8Array, out: Int16Array = new Int16Array(bytes.length)): Int16Array {
  return decode(MU_LAW.samples, bytes, out);
}
