import type { IfsAnswers } from '#catalog';
import { decodeMsd, type Msd, MsdDecodeError } from '#msd';
import type { Faults } from '../faults/types';

export type Screen = { msd: Msd } | { error: string };

/** What the operator is shown for the bytes that the modem delivered. */
export function display(received: Uint8Array, ifs: IfsAnswers, faults: Faults): Screen {
  let bytes = received.slice();
  if (faults.has('psap-cuts-msd-at-zero') && bytes.includes(0)) bytes = bytes.subarray(0, bytes.indexOf(0));
  if (faults.has('psap-reads-v2-as-v3') && bytes[0] === 2) bytes[0] = 3;
  let msd: Msd & { findings?: unknown };
  try {
    msd = decodeMsd(bytes);
  } catch (error) {
    if (error instanceof MsdDecodeError) return { error: error.message };
    throw error;
  }
  delete msd.findings;
  if (ifs[`PSAP_MSDv${msd.msdVersion}`] !== 'Y')
    return { error: `MSD version ${msd.msdVersion} is not supported.` };
  if (faults.has('psap-swaps-coordinates')) {
    const { positionLatitude, positionLongitude } = msd.vehicleLocation;
    msd.vehicleLocation = { positionLatitude: positionLongitude, positionLongitude: positionLatitude };
  }
  if (faults.has('psap-drops-additional-data')) delete msd.optionalAdditionalData;
  return { msd };
}
