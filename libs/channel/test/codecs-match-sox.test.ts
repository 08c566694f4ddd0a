import { execFileSync, spawnSync } from 'node:child_process';
import { encodeFeedback, encodeUplink } from '#modem';
import { decodeALaw, decodeMuLaw, encodeALaw, encodeMuLaw, Random } from '../src';
import { AMR_MODES } from '../src/amr';
import { openCodec } from '../src/codecs';
import { join, speech, transform } from './audio';

const RAW = ['-t', 'raw', '-r', '8000', '-c', '1'];
const PCM = [...RAW, '-e', 'signed', '-b', '16'];
const sox = (input, from, to) => execFileSync('sox', ['-V1', '-D', ...from, '-', ...to, '-'], { input });
const toPcm = (bytes) => new Int16Array(Uint8Array.from(bytes).buffer);

const random = new Random(1);
const signal = join(
  speech(1, 2),
  encodeUplink(random.bytes(140), { versions: 1 }),
  new Int16Array(4000),
  encodeFeedback({ type: 'START' }),
  Int16Array.from({ length: 1600 }, () => random.int(65536)),
  Int16Array.from({ length: 1600 }, (_, n) => (n & 16 ? 32767 : -32768)),
  Int16Array.from({ length: 1600 }, () => random.int(41) - 20),
);

function ours(name) {
  const codec = openCodec(name);
  const output = transform(signal, (frame) => codec.transcode(frame, false));
  codec.close();
  return output;
}

const firstDifference = (a, b) =>
  a.length === b.length ? a.findIndex((value, n) => value !== b[n]) : 'length';

const formats = spawnSync('sox', ['-h'], { encoding: 'utf8' }).stdout ?? '';
const needs = (format) => (formats.includes(` ${format} `) ? test : test.skip);

describe('the codecs give the same samples as sox (skipped where sox lacks the format)', () => {
  needs('gsm')('GSM full rate', () => {
    const theirs = toPcm(sox(sox(signal, PCM, ['-t', 'gsm']), ['-t', 'gsm'], PCM));
    expect(firstDifference(ours('gsm-fr'), theirs)).toBe(-1);
  });

  needs('amr-nb').each(AMR_MODES)('%s with DTX', (name) => {
    const coded = sox(signal, PCM, ['-t', 'amr-nb', '-C', String(AMR_MODES.indexOf(name))]);
    expect(firstDifference(ours(name), toPcm(sox(coded, ['-t', 'amr-nb'], PCM)))).toBe(-1);
  });

  needs('al').each([
    ['a-law', encodeALaw, decodeALaw],
    ['mu-law', encodeMuLaw, decodeMuLaw],
  ])('G.711 %s', (law, encode, decode) => {
    const codes = Uint8Array.from({ length: 256 }, (_, code) => code);
    const format = [...RAW, '-e', law, '-b', '8'];
    const levels = toPcm(sox(codes, format, PCM));
    expect(decode(codes)).toEqual(levels);
    expect(encode(levels)).toEqual(Uint8Array.from(sox(levels, PCM, format)));
  });
});
