import { decodeMsd, MsdDecodeError, msdFields, parseHex } from '#msd';
import type { RecordedMsd } from './types';

export function contentOf(hex: string): Pick<RecordedMsd, 'fields' | 'findings' | 'error'> {
  try {
    const msd = decodeMsd(parseHex(hex));
    return { fields: msdFields(msd), findings: msd.findings, error: null };
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return { fields: msdFields(error.decoded), findings: [], error: error.message };
  }
}
