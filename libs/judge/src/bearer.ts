import type { CallView } from './call-view';
import type { Judgement } from './judgement';

/** What the speech, MSD and series judges need to know of how an MSD travels. Times are seconds since dialling. */
export interface Bearer {
  /** Did the PSAP get an intact MSD in time? */
  msdReceived(view: CallView): Judgement;
  /** Was the transfer completed? */
  acknowledged(view: CallView): Judgement;
  /** When the MSD got through, by our PSAP's screen or else by the line. */
  deliveredAt(view: CallView): number | undefined;
  /** Each MSD that the line has carried in this call, in order. */
  carried(view: CallView): readonly { at: number; hex: string }[];
  /** From when the trace belongs to this transfer. Left out, from the answer or the request. */
  transferFrom?(view: CallView): number;
  /** No source that we have seen says that the message identifier rises over this bearer. */
  unsureOfIdentifiers?: boolean;
  /** The MSD takes no time from the voice channel, so there is no blocked time to record. */
  leavesVoiceFree?: boolean;
  /** When the PSAP must have got the MSD or given up. */
  transferDeadline(view: CallView): number;
  /** Why a failed transfer may be our own doing. */
  transferExcuse(view: CallView): string | undefined;
  /** Why an MSD that does not decode may be our own doing. */
  decodingExcuse(view: CallView, hex: string): string | undefined;
  /** From when speech counts: a greeting before the transfer opens no voice path. */
  speechFrom(view: CallView): number;
  /** When every timer that keeps audio muted has run out. */
  unmuteDeadline(view: CallView): number;
  /** When a completed transfer left the voice channel free. */
  freedAt(view: CallView): number | undefined;
  /** For how long the acknowledgements blocked the voice channel, and how much of that a PSAP could spare. */
  acknowledging(view: CallView): { seconds: number; spare: number };
}
