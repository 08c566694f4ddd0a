import { decodeMsd, MAX_MSD_BYTES, MsdDecodeError, msdFields } from '#msd';
import type { RecordedMsd } from './types';

export function contentOf(hex: string): Pick<RecordedMsd, 'fields' | 'findings' | 'error'> {
  try {
    const msd = decodeMsd(Buffer.from(hex, 'hex'));
    return { fields: msdFields(msd), findings: msd.findings, error: null };
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return { fields: msdFields(error.decoded), findings: [], error: error.message };
  }
}

/** With the zeros that the in-band modem would send after it. */
export const filled = (hex: string): string => hex.padEnd(2 * MAX_MSD_BYTES, '0');
