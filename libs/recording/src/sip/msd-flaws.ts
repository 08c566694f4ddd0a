import { describeEnd } from '../capture/addresses';
import { contentOf } from '../msd-content';
import type { Sent } from './dialog';
import { sentence } from './words';

/** From version 2 on, an MSD's second byte gives its length. */
function statedLength(bytes: Uint8Array): number | undefined {
  if (bytes.length < 2 || bytes[0] < 2 || bytes[0] > 3) return undefined;
  return bytes[1] < 0x80 ? 2 + bytes[1] : 3 + (bytes[2] ?? 0);
}

/** What is wrong with the MSD in a message, and who did it if the capture shows that. Empty if it decodes. */
export function flawOfMsd({ copies, data: { msd } }: Sent): string {
  if (!msd?.error) return '';
  const bytes = Buffer.from(msd.hex, 'hex');
  const sound = copies.findLast(({ data }) => data.msd && !data.msd.error);
  if (sound?.data.msd) {
    const isCut = sound.data.msd.hex.startsWith(`${msd.hex}00`);
    const how = isCut ? `cut off at its first zero byte, after ${bytes.length} bytes` : 'changed';
    return `The MSD was whole when it reached ${describeEnd(sound.to)}, and was then ${how}, so it cannot be decoded.`;
  }
  const text = bytes.toString('latin1').replace(/\s/g, '');
  if (/^([\da-f]{2}){10,}$/i.test(text)) {
    const decodes = contentOf(text).error === null ? ' Read as hexadecimal, it would decode.' : '';
    return `The MSD is hexadecimal text, where its bytes belong, so a PSAP cannot decode it.${decodes}`;
  }
  const stated = statedLength(bytes);
  if (stated !== undefined && bytes.length < stated && !bytes.includes(0))
    return `The MSD has only ${bytes.length} of its ${stated} bytes, and none is zero. It looks cut at its first zero byte, by software that takes it for text.`;
  return sentence(`The MSD cannot be decoded: ${msd.error}`);
}
