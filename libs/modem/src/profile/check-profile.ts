import { InputError } from '#errors';
import { decodeMsd, toHex } from '#msd';
import { bitsToMsd, msdToBits } from '../coding/msd-bits';
import { BUILTIN_PROFILE } from './builtin';
import { agreement, codingVariants, decodeLoosely, receivedBits, tailVariants } from './coding-search';
import type { BitOrder, CodingProfile, OpenChoice } from './profile';
import { readAudio } from './read-audio';
import { listen, type Transmission } from './transmissions';

const MAX_TRANSMISSIONS = 4;
/** Of parity bits that match less those that do not: 0 for a wrong code, near 1 for the right one. */
const MIN_AGREEMENT = 0.6;
/** Fewer sure bits than this prove nothing. */
const MIN_WEIGHT = 40;

export interface CheckOptions {
  /** The MSD that the recording is known to carry. */
  msd?: Uint8Array;
  /** The HL-ACK value that the recording is known to carry. */
  hlAck?: number;
}

export interface ProfileCheck {
  /** This recording confirms the profile. */
  confirmed: boolean;
  reason: string;
  /** With the choices that the recording settled. Unchanged if it does not confirm. */
  profile: CodingProfile;
  /** In hexadecimal, all 140 bytes. */
  msds: string[];
}

/** The first of the highest, and by how much it leads. */
function best(
  variants: CodingProfile[],
  score: (variant: CodingProfile) => number,
): { profile: CodingProfile; lead: number } {
  const [first, second] = variants
    .map((profile) => ({ profile, score: score(profile) }))
    .sort((a, b) => Math.round(1e6 * (b.score - a.score)));
  return { profile: first.profile, lead: second ? first.score - second.score : Infinity };
}

function firstGoodCrc(transmissions: Transmission[], profile: CodingProfile): CodingProfile | undefined {
  for (const transmission of transmissions) {
    for (const variant of codingVariants(profile)) {
      const { msd, crcBitOrder } = decodeLoosely(transmission, variant);
      if (msd) return { ...variant, crcBitOrder };
    }
  }
  return undefined;
}

function isValidMsd(bytes: Uint8Array): boolean {
  try {
    return decodeMsd(bytes).findings.every(({ severity }) => severity !== 'invalid');
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * Tries a profile's open choices on a recording of a real IVS or on a TS 26.269 vector. A clean rv0 passes
 * the CRC on its data bits alone, so the MSD is also encoded again and must match the parity bits received.
 * @param recording A WAV file or raw 16-bit PCM, or channels already at 8 kHz.
 */
export function checkProfile(
  stored: CodingProfile,
  recording: Uint8Array | readonly Int16Array[],
  known: CheckOptions = {},
): ProfileCheck {
  if (stored.name === BUILTIN_PROFILE.name) {
    throw new InputError(
      "The builtin profile is our own, and no real device's recording can confirm it. Import one first.",
    );
  }
  const refuse = (reason: string): ProfileCheck => ({ confirmed: false, reason, profile: stored, msds: [] });
  const heard = listen(ArrayBuffer.isView(recording) ? readAudio(recording) : recording, stored);
  const transmissions = heard.transmissions.slice(0, MAX_TRANSMISSIONS);
  if (heard.syncFrames === 0)
    return refuse('The recording holds no MSD transmission: no uplink sync frame was found.');
  if (transmissions.length === 0)
    return refuse('No MSD transmission in the recording lasts for a whole redundancy version.');
  const decoding = firstGoodCrc(transmissions, stored);
  if (!decoding)
    return refuse(
      'No choice gives a good CRC. The tables are not those of the sender, or the recording is too poor.',
    );

  const samples = transmissions.flatMap((transmission) => {
    const { msd, crcBitOrder } = decodeLoosely(transmission, decoding);
    return msd && crcBitOrder === decoding.crcBitOrder
      ? [{ msd, bits: receivedBits(transmission, stored) }]
      : [];
  });
  const score = (variant: CodingProfile): number => agreement(variant, samples).net;
  const coding = best(codingVariants(decoding), score);
  const tails = best(tailVariants(coding.profile), score);
  const parities = (['parity1', 'parity2'] as const).map((segment) =>
    agreement(tails.profile, samples, [segment]),
  );
  if (parities.some(({ weight }) => weight < MIN_WEIGHT)) {
    return refuse(
      'The CRC is good, but too few parity bits were received to check them. Use a recording with two redundancy versions.',
    );
  }
  if (parities.some(({ net, weight }) => net < MIN_AGREEMENT * weight)) {
    return refuse(
      'The CRC is good, but no choice explains the parity bits. The interleaver, the trellis or the buffer order is wrong.',
    );
  }

  const settled: OpenChoice[] = ['blockOrder', 'interleaverDirection', 'polynomials', 'crcBitOrder'];
  if (tails.lead > 1) settled.push('tailOrder');
  let profile = tails.profile;

  // The CRC covers a stream of bits, and holds whichever way they are packed into bytes.
  const packed = (order: BitOrder): Uint8Array[] =>
    samples.map(({ msd }) => bitsToMsd(msdToBits(msd, stored.msdBitOrder), order));
  const expected = known.msd && toHex(bitsToMsd(msdToBits(known.msd, 'msb-first'), 'msb-first'));
  const orders = (['msb-first', 'lsb-first'] as const).filter((order) =>
    packed(order).some((msd) => (expected ? toHex(msd) === expected : isValidMsd(msd))),
  );
  if (expected && orders.length === 0) return refuse('The CRC is good, but the MSD is not the one given.');
  if (orders.length === 1) {
    profile = { ...profile, msdBitOrder: orders[0] };
    settled.push('msdBitOrder');
  }

  if (known.hlAck !== undefined) {
    const swapped = ((known.hlAck & 3) << 2) | (known.hlAck >> 2);
    const [straight, crossed] = [heard.hlAcks.has(known.hlAck), heard.hlAcks.has(swapped)];
    if (!straight && !crossed)
      return refuse(`The CRC is good, but the recording holds no HL-ACK with the value ${known.hlAck}.`);
    if (straight !== crossed) settled.push('hlAckFirstField');
    if (!straight)
      profile = { ...profile, hlAckFirstField: stored.hlAckFirstField === 'high' ? 'low' : 'high' };
  }

  const open = stored.open.filter((choice) => !settled.includes(choice));
  return {
    confirmed: true,
    reason: 'The CRC is good, and the parity bits of both encoders match.',
    profile: { ...profile, confirmed: true, open },
    msds: packed(profile.msdBitOrder).map((msd) => toHex(msd)),
  };
}
