import { InputError } from '#errors';

/** A codec that packs one channel into blocks of one size. */
export interface BlockCodec {
  /** In the format chunk. */
  tag: number;
  blockBytes: number;
  blockSamples: number;
  /** Gives a decoder for one pass through a file. Its next block overwrites the samples. */
  open(): (block: Uint8Array) => Int16Array;
}

/** By format tag (RFC 2361): the codec's name, and the type as which sox reads such a file, if it does. */
const CODECS: Record<number, [name: string, soxType?: string] | undefined> = {
  0x02: ['Microsoft ADPCM', 'wav'],
  0x10: ['OKI ADPCM'],
  0x11: ['IMA ADPCM', 'wav'],
  0x14: ['G.723 ADPCM'],
  0x17: ['Dialogic ADPCM'],
  0x22: ['TrueSpeech'],
  0x31: ['GSM 06.10', 'wav'],
  0x38: ['NMS ADPCM', 'sndfile'],
  0x40: ['G.721 ADPCM', 'sndfile'],
  0x42: ['G.723.1'],
  0x45: ['G.726'],
  0x50: ['MPEG audio', 'mp3'],
  0x55: ['MP3', 'mp3'],
  0x57: ['AMR'],
  0x64: ['G.726'],
  0x65: ['G.722'],
  0x83: ['G.729'],
  0x28f: ['G.722'],
};

export const codecName = (tag: number): string => CODECS[tag]?.[0] ?? 'a codec that we do not know';

export const soxCommand = (type: string, file = `in.${type}`): string =>
  `sox -t ${type} ${file} -e signed -b 16 out.wav`;

export function unreadCodec(tag: number): InputError {
  const soxType = CODECS[tag]?.[1];
  const command = soxType ? soxCommand(soxType, 'in.wav') : 'sox cannot, so try ffmpeg -i in.wav out.wav';
  return new InputError(
    `The WAV file is compressed with ${codecName(tag)} (format 0x${tag.toString(16)}). Save it as PCM: ${command}`,
  );
}
