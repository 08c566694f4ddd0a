import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WAV49 } from '#channel';
import { writeWav } from '#modem';
import { blocksOf, bytesOf, readWavHeader } from '#wav';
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

  testWith('sox')('as GSM gives the samples that sox decodes, and the MSD', () => {
    const source = sox('-e gsm-full-rate', 'remix 1');
    const bytes = bytesOf(readFileSync(source.path));
    const ours = Array.from(blocksOf(bytes, readWavHeader(bytes, [WAV49])), ([block]) => [...block]).flat();
    const theirs = exec('sox', 'out.wav', '-t', 's16', '-');
    expect(Buffer.from(Int16Array.from(ours).buffer).equals(theirs)).toBe(true);
    expect(analyzeRecording(source)).toMatchObject({
      description: 'mono, 8000 Hz, GSM 06.10',
      msds: [{ hex: MSD_HEX }],
    });
  });

  for (const [format, name] of [
    ['-e ima-adpcm', 'IMA ADPCM'],
    ['-e ms-adpcm', 'Microsoft ADPCM'],
    ['-t flac', 'FLAC'],
    ['-t aiff', 'AIFF'],
    ['-t au', 'Sun audio'],
  ]) {
    testWith('sox')(`as ${name} is refused with its name and a command that converts it`, () => {
      const { path } = sox(format);
      let message = '';
      try {
        analyzeRecording({ path });
      } catch (error) {
        message = error.message;
      }
      expect(message).toContain(name);
      const command = /sox (.*) in\.\w+ (.*) out\.wav/.exec(message);
      exec('sox', ...`${command[1]} out.wav ${command[2]} converted.wav`.split(' '));
      expect(analyzeRecording({ path: join(folder, 'converted.wav') }).msds).toMatchObject([
        { hex: MSD_HEX },
      ]);
    });
  }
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

test.each([0.25, 0.01])('audio at %d of its level is read through a DC offset', (gain) => {
  const shifted = (samples) => mix(scaled(samples, gain), silence(9.1).fill(6000));
  expectPull(analyzeRecording(writeWav(shifted(PULL.uplink), shifted(PULL.downlink))));
});

test('mono saved as stereo counts once', () => {
  const analysis = analyzeRecording(writeWav(PULL.uplink, PULL.uplink));
  expect(analysis.calls[0].transfers).toMatchObject([{ outcome: 'decoded' }]);
  expect([analysis.msds.length, analysis.notices]).toEqual([1, [expect.stringMatching(/same audio/)]]);
});
