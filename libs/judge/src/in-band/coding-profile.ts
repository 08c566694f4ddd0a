// Our coding profile must never fail a vendor. Each function says why it may be to blame, if it may.
import type { OpenChoice } from '#modem';
import type { CallView } from '../call-view';
import { acksOf, syncsOf } from './signals';

const CRC_CHOICES: readonly OpenChoice[] = [
  'blockOrder',
  'interleaverDirection',
  'polynomials',
  'crcBitOrder',
];
/** MSD versions 1 to 3 with their bits reversed. */
const REVERSED_VERSION = /^(80|40|C0)/i;
/** AL-ACK 2 with its two fields swapped. */
const SWAPPED_CLEAR_DOWN = 8;

const guesses = ({ call }: CallView, choice: OpenChoice): boolean =>
  call.openChoices?.includes(choice) ?? false;

/** A real device syncs with tables that are not its own, but can never pass the CRC. */
export function tablesExcuse(view: CallView): string | undefined {
  const { profile } = view.call;
  const builtin = profile === 'builtin';
  if (!syncsOf(view).at(0) || !(builtin || CRC_CHOICES.some((choice) => guesses(view, choice))))
    return undefined;
  const stuck = view.simulated('IVS')
    ? !view.simulated('PSAP') && acksOf(view).length === 0 && view.first('NACK') !== undefined
    : !view.first('MSD');
  if (!stuck) return undefined;
  return builtin
    ? 'likely a mismatch with the builtin coding profile, and no fault of the device'
    : `perhaps a mismatch with the coding profile ${profile}, which no recording has confirmed`;
}

export function bitOrderExcuse(view: CallView, hex: string): string | undefined {
  return guesses(view, 'msdBitOrder') && !view.simulated('IVS') && REVERSED_VERSION.test(hex)
    ? "the coding profile only guesses the bit order of an MSD's bytes"
    : undefined;
}

export function clearDownExcuse(view: CallView): string | undefined {
  const carried = (value: number): boolean => view.all('HLACK').some((ack) => ack.value === value);
  const misread = view.simulated('PSAP') ? !view.simulated('IVS') && carried(2) : carried(SWAPPED_CLEAR_DOWN);
  return misread && guesses(view, 'hlAckFirstField')
    ? "the coding profile only guesses the order of an HL-ACK's two fields"
    : undefined;
}
