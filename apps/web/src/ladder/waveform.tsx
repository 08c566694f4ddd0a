import { memo } from 'react';
import type { TimeAxis } from './time-axis';

interface Props {
  samples: Float32Array;
  sampleRate: number;
  /** The time of the first sample. */
  start: number;
  axis: TimeAxis;
  x: number;
  width: number;
}

const STEP = 2;

/** One channel, down the ladder's time axis: the peak of each couple of pixels. */
export const Waveform = memo(function Waveform({ samples, sampleRate, start, axis, x, width }: Props) {
  const sampleAt = (y: number) =>
    Math.max(0, Math.min(samples.length, Math.round((axis.secondsAt(y) - start) * sampleRate)));
  const last = sampleAt(axis.height);
  let path = '';
  for (let y = 0; y < axis.height; y += STEP) {
    const [from, to] = [sampleAt(y), sampleAt(y + STEP)];
    if (to === 0 || from >= last) continue;
    let peak = 0;
    // Where time is stretched, a window of 10 ms keeps the envelope from breaking up.
    for (let i = from; i < Math.min(samples.length, Math.max(to, from + sampleRate / 100)); i++)
      peak = Math.max(peak, Math.abs(samples[i]));
    const half = Math.max(0.4, (Math.sqrt(Math.min(1, peak)) * width) / 2);
    path += `M${(x - half).toFixed(1)} ${y}h${(2 * half).toFixed(1)}`;
  }
  return <path d={path} stroke="var(--mantine-color-blue-3)" strokeWidth={STEP} />;
});
