import { WAV49 } from '#channel';
import { InputError } from '#errors';
import type { CodingProfile } from '#modem';
import { blocksOf, type Bytes, codecName, readWavHeader, Resampler } from '#wav';
import { type Heard, MAX_AUDIO_HOURS, Track } from '../track';
import { gainFor, levelNotices, levelsOf } from './levels';

function channelNames(count: number): string[] {
  if (count > 2) return Array.from({ length: count }, (_, index) => `channel ${index + 1}`);
  return count === 1 ? ['the only channel'] : ['the left channel', 'the right channel'];
}

/** Reads the file twice: for its level, and then to listen. */
export function readWav(bytes: Bytes, profile: CodingProfile): Heard {
  const layout = readWavHeader(bytes, [WAV49]);
  const { rate, channels, width, coding, codec, length } = layout;
  const seconds = length / rate;
  if (seconds * channels > MAX_AUDIO_HOURS * 3600)
    throw new InputError(
      `The recording is longer than the limit of ${MAX_AUDIO_HOURS} hours, its channels added up.`,
    );

  const levels = levelsOf(bytes, layout);
  const lanes = channelNames(levels.dualMono ? 1 : channels).map((name) => ({
    track: new Track(name, profile),
    resampler: new Resampler(rate, gainFor(levels)),
  }));
  for (const block of blocksOf(bytes, layout))
    lanes.forEach(({ track, resampler }, channel) => {
      const [samples, { offset }] = [block[channel], levels.channels[channel]];
      // Amplified with the rest, it would be clipped.
      if (offset !== 0) for (let n = 0; n < samples.length; n++) samples[n] -= offset;
      track.write(resampler.process(samples));
    });
  lanes.forEach(({ track, resampler }, channel) => {
    track.write(resampler.flush());
    track.blank = levels.channels[channel].blank;
  });

  return {
    description: `${['mono', 'stereo'][channels - 1] ?? `${channels} channels`}, ${rate} Hz, ${codec ? codecName(codec.tag) : `${8 * width}-bit ${coding}`}`,
    seconds,
    calls: [{ at: 0, end: seconds, tracks: lanes.map(({ track }) => track.finish()) }],
    notices: [...layout.notices, ...levelNotices(levels, layout)],
  };
}
