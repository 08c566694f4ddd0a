import { type ModulatorMode } from '../constants';
import {
  downlinkSyncFrame,
  PREAMBLE_SAMPLES,
  SYNC_SAMPLES,
  TONE_SAMPLES,
  uplinkSyncFrame,
} from '../signal/sync-frame';
import type { Table } from './c-tables';

export const SYNC_TABLE_LENGTHS = [SYNC_SAMPLES, PREAMBLE_SAMPLES, TONE_SAMPLES];

/** The amplitude, if the table starts with one of the two sync tones in any phase. */
function toneAmplitude(values: readonly number[], mode: ModulatorMode): number | undefined {
  const sine = uplinkSyncFrame(mode, 30000).subarray(0, TONE_SAMPLES);
  // A sinusoid obeys x[n - 1] + x[n + 1] = 2 cos(w) x[n].
  const twiceCosine = sine[2] / sine[1];
  const tone = values.slice(0, TONE_SAMPLES);
  const amplitude = Math.sqrt((2 * tone.slice(0, 480).reduce((sum, value) => sum + value * value, 0)) / 480);
  const fits = tone
    .slice(1, -1)
    .every((value, n) => Math.abs(tone[n] + tone[n + 2] - twiceCosine * value) < 0.02 * amplitude);
  return fits && amplitude >= 100 && amplitude <= 32767 ? Math.round(amplitude) : undefined;
}

/** Takes the tone's amplitude, which TS 26.267 does not give, and checks our reading of the preamble. */
export function findSync(tables: Table[]): { toneAmplitude: number | undefined; notes: string[] } {
  const ours = [uplinkSyncFrame('fast', 0), downlinkSyncFrame(0)].map((frame) =>
    frame.subarray(TONE_SAMPLES),
  );
  const notes: string[] = [];
  let found: number | undefined;
  for (const { name, values } of tables.filter((table) => SYNC_TABLE_LENGTHS.includes(table.values.length))) {
    const amplitude = toneAmplitude(values, 'fast') ?? toneAmplitude(values, 'robust');
    if (amplitude && !found) notes.push(`Sync tone: amplitude ${(found = amplitude)}, from ${name}.`);
    if (values.length < PREAMBLE_SAMPLES) continue;
    const preamble = values.slice(-PREAMBLE_SAMPLES);
    const differences = Math.min(
      ...ours.map((own) => preamble.filter((value, n) => value !== own[n]).length),
    );
    if (differences === 0) notes.push(`Sync preamble: ${name} equals ours.`);
    else if (amplitude || /sync|preamble/i.test(name)) {
      notes.push(
        `Warning: ${name} differs from our sync preamble in ${differences} samples. The modem keeps its own.`,
      );
    }
  }
  if (!found) notes.push('Sync tone: no table found; its amplitude is our choice.');
  return { toneAmplitude: found, notes };
}
