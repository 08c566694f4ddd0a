import type { MsdComparisonView } from '#contract';
import { compareMsds, decodeMsd, MsdDecodeError, parseHex, type PartialMsd } from '#msd';
import { describeMsd } from '#report';
import type { MsdComparison } from '../../generated/client';
import type { Out } from '../../platform/http/route';
import { type PastedMsd, pastedIn, SIDES } from './pasted-msd';

type SideView = NonNullable<MsdComparisonView['sent']> & { decoded: PartialMsd };

/** A broken MSD is evidence too, so it is shown as far as it decodes. */
function read(msd?: PastedMsd): SideView | null {
  if (!msd) return null;
  try {
    const decoded = decodeMsd(parseHex(msd.hex));
    return { ...msd, decoded, findings: decoded.findings, error: null };
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return { ...msd, decoded: error.decoded, findings: [], error: error.message };
  }
}

export function msdView(row: MsdComparison): Awaited<Out<'addMsd'>> {
  const [sent, received] = SIDES.map((side) => read(pastedIn(row).find((msd) => msd.side === side)));
  const fields = compareMsds(sent?.decoded ?? {}, received?.decoded ?? {});
  // The report's own rule, so that what people approve is what gets signed.
  const { identical } = describeMsd(row);
  return { ...row, sent, received, fields, identical };
}
