import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWav } from '#modem';
import { testWith, workbench } from '../../report/test/tools';
import { analyzeRecording } from '../src';
import { counts, expectPull, mix, MSD_HEX, PULL, scaled, silence, join as joined } from './calls';

const { folder, exec } = workbench();
const STEREO = Buffer.from(writeWav(PULL.uplink, PULL.downlink));
writeFileSync(join(folder, 'in.wav'), STEREO);

function sox(format, effects = '') {
  exec('sox', '-V1', '-R', 'in.wav', ...`${format} out.wav ${effects}`.trim().split(' '));
  return { path: join(folder, 'out.wav') };
}

describe('a recording that sox has saved', () => {
  for (const [format, effects, description] of [
    ['-r 11025 -b 8', '', 'stereo, 11025 Hz, 8-bit PCM'],
    ['-r 16000 -e a-law', 'vol -1', 'stereo, 16000 Hz, 8-bit A-law'],
    ['-e mu-law', 'remix 2 1', 'stereo, 8000 Hz, 8-bit mu-law'],
    ['-r 22050 -B', '', 'stereo, 22050 Hz, 16-bit PCM'],
    ['-r 32000 -b 32', 'dcshift 0.1', 'stereo, 32000 Hz, 32-bit PCM'],
    ['-r 44100', 'vol -45dB', 'stereo, 44100 Hz, 16-bit PCM'],
    ['-r 48000 -b 24', 'vol -85dB', 'stereo, 48000 Hz, 24-bit PCM'],
    ['-r 48000 -e float -b 32', 'sinc 300-3400', 'stereo, 48000 Hz, 32-bit float'],
    ['-r 12000 -e float -b 64', '', 'stereo, 12000 Hz, 64-bit float'],
    ['-r 44100', 'speed 1.0001', 'stereo, 44100 Hz, 16-bit PCM'],
    ['-b 24', 'remix 0 2 0 1', '4 channels, 8000 Hz, 24-bit PCM'],
  ]) {
    testWith('sox')(`with "${format}" and "${effects}" reads like the original`, () => {
      const analysis = analyzeRecording(sox(format, effects));
      expect(analysis.description).toBe(description);
      expectPull(analysis);
    });
  }

  testWith('sox')('with its channels swapped says where each direction is', () => {
    const [{ sources }] = analyzeRecording(sox('', 'remix 2 1')).calls;
    expect(sources).toEqual({ uplink: 'the right channel', downlink: 'the left channel' });
  });

  testWith('sox')('mixed down to mono gives the MSD and the acknowledgements', () => {
    const analysis = analyzeRecording(sox('-r 44100 -c 1'));
    expect(analysis.msds.map(({ hex }) => hex)).toEqual([MSD_HEX]);
    expect(counts(analysis)).toMatchObject({ 'downlink HLACK': 5, 'uplink SYNC': 1 });
    expect(analysis.calls[0].transfers).toMatchObject([{ outcome: 'acknowledged' }]);
  });

  testWith('sox')('compressed is refused with the remedy', () => {
    expect(() => analyzeRecording(readFileSync(sox('-e ima-adpcm').path))).toThrow(
      /compressed.*Save it as PCM/,
    );
  });
});

describe('a header', () => {
  const withLength = (length) => {
    const file = Buffer.from(STEREO);
    file.writeUInt32LE(length, 4);
    file.writeUInt32LE(length, 40);
    return file;
  };
  const chunk = (id, text) =>
    Buffer.concat([Buffer.from(id), Buffer.from([text.length, 0, 0, 0]), Buffer.from(text)]);

  test.each([0, 1000, 0x7fffffff, 0xffffffff])(
    'with the wrong length %d is read to the end of the file',
    (length) => {
      const analysis = analyzeRecording(withLength(length));
      expectPull(analysis);
      expect(analysis.notices).toEqual([expect.stringMatching(/length in the WAV header is wrong/)]);
    },
  );

  test.each(['\0', ''])('may have other chunks around the audio, odd ones padded with %j', (pad) => {
    const odd = Buffer.concat([chunk('bext', 'odd'), Buffer.from(pad)]);
    const analysis = analyzeRecording(
      Buffer.concat([STEREO.subarray(0, 12), odd, STEREO.subarray(12), chunk('LIST', 'x'.repeat(120))]),
    );
    expect(analysis).toMatchObject({ seconds: 9.1, notices: [], msds: [{ hex: MSD_HEX }] });
  });

  test.each([
    [Buffer.alloc(0), /is empty/],
    [Buffer.from('ID3 and the rest of an MP3 file'), /not a WAV, pcap or pcapng/],
    [Buffer.from('1f8b0800', 'hex'), /Unpack it/],
    [STEREO.subarray(0, 30), /format chunk is cut short/],
    [STEREO.subarray(0, 36), /no data chunk/],
    [STEREO.subarray(0, 44), /holds no audio/],
  ])('that cannot be used names the cause (%#)', (file, message) => {
    expect(() => analyzeRecording(file)).toThrow(message);
  });
});

test("the echo of each side in the other's channel is left out", () => {
  const echo = (samples) => joined(silence(0.21), scaled(samples, 0.1));
  expectPull(
    analyzeRecording(writeWav(mix(PULL.uplink, echo(PULL.downlink)), mix(PULL.downlink, echo(PULL.uplink)))),
  );
});

test('mono saved as stereo counts once', () => {
  const analysis = analyzeRecording(writeWav(PULL.uplink, PULL.uplink));
  expect(analysis.calls[0].transfers).toMatchObject([{ outcome: 'decoded' }]);
  expect([analysis.msds.length, analysis.notices]).toEqual([1, [expect.stringMatching(/same audio/)]]);
});
