import { decodeMsd, MAX_MSD_BYTES, MsdDecodeError, toHex } from '#msd';
import { type Content, typed } from '#sip-message';
import type { Findings } from './findings';

export interface MsdBytes {
  /** The part's bytes, or the first `MAX_MSD_BYTES` of them. */
  hex: string;
  /** Why they are no MSD. */
  error?: string;
}

function whyNoMsd(bytes: Buffer, findings: Findings): string | undefined {
  const text = bytes.toString('latin1');
  if (/^0[123][\da-f\s]{20,}$/i.test(text.trim())) return 'it is hexadecimal text, not bytes';
  if (text.trim().startsWith('<')) return 'it is XML, as in an early draft, not PER bytes';
  try {
    const { msdVersion } = decodeMsd(bytes);
    const length = bytes[1] < 0x80 ? 2 + bytes[1] : 3 + bytes[2];
    const fill = msdVersion === 1 ? undefined : bytes.subarray(length);
    if (fill?.some(Boolean)) findings.tolerated('trailing-bytes', `${fill.length} bytes follow the MSD`);
    else if (fill?.length) findings.tolerated('zero-fill', `${fill.length} zero bytes follow the MSD`);
    return undefined;
  } catch (error) {
    if (error instanceof MsdDecodeError) return error.message;
    throw error;
  }
}

export function readMsd(part: Content, findings: Findings): MsdBytes {
  const isBase64 = typed(part, 'content-transfer-encoding')[0] === 'base64';
  if (isBase64) findings.tolerated('base64', 'the MSD is in base64, and SIP carries bytes');
  const decoded = isBase64 ? Buffer.from(part.body, 'base64') : undefined;
  // No part is empty, and no MSD's `hex` may be.
  const bytes = decoded?.length ? decoded : Buffer.from(part.body, 'latin1');
  const error = whyNoMsd(bytes, findings);
  return { hex: toHex(bytes.subarray(0, MAX_MSD_BYTES)), ...(error !== undefined && { error }) };
}
