import type { MsdComparisonView } from '#contract';
import { compareMsds, decodeMsd, MsdDecodeError, parseHex, type PartialMsd } from '#msd';
import { describeMsd } from '#report';
import type { MsdComparison } from '../../generated/client';

type Side = NonNullable<MsdComparisonView['sent']> & { decoded: PartialMsd };

/** A broken MSD is evidence too, so it is shown as far as it decodes. */
function read(hex: string | null): Side | null {
  if (hex === null) return null;
  try {
    const decoded = decodeMsd(parseHex(hex));
    return { hex, decoded, findings: decoded.findings, error: null };
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return { hex, decoded: error.decoded, findings: [], error: error.message };
  }
}

export function msdView(row: MsdComparison): MsdComparisonView {
  const [sent, received] = [read(row.sentHex), read(row.receivedHex)];
  const fields = compareMsds(sent?.decoded ?? {}, received?.decoded ?? {});
  // The report's own rule, so that what people approve is what gets signed.
  const { identical } = describeMsd(row);
  return { ...row, at: row.at.toISOString(), sent, received, fields, identical };
}
