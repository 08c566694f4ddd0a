import { InputError } from '#errors';
import { AmrCodec } from './amr';
import type { Codec } from './codec';
import { GsmCodec } from './gsm/codec';

export const CHANNEL_NAMES = [
  'g711',
  'gsm-fr',
  'amr-12.2',
  'amr-10.2',
  'amr-7.95',
  'amr-7.4',
  'amr-6.7',
  'amr-5.9',
  'amr-5.15',
  'amr-4.75',
] as const;

export type ChannelName = (typeof CHANNEL_NAMES)[number];

export const DEFAULT_CHANNEL: ChannelName = 'amr-12.2';

export function parseChannelName(text: string): ChannelName {
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');
  const name = CHANNEL_NAMES.find((known) => plain(known) === plain(text));
  if (!name) throw new InputError(`No channel is named "${text}". There are: ${CHANNEL_NAMES.join(', ')}.`);
  return name;
}

/** Every line has an A-law leg, so G.711 alone adds nothing to it. It conceals nothing either. */
const NO_CODEC: Codec = {
  delay: 0,
  transcode(frame, erased) {
    if (erased) frame.fill(0);
  },
  close() {},
};

export function openCodec(name: ChannelName): Codec {
  if (name === 'gsm-fr') return new GsmCodec();
  return name === 'g711' ? NO_CODEC : new AmrCodec(name);
}
