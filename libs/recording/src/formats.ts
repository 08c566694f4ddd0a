import { InputError } from '#errors';
import { isWav, soxCommand } from '#wav';
import { captureFormat } from './capture/packets';
import type { Analysis } from './types';

export const HEAD_BYTES = 12;

/* eslint-disable no-control-regex -- These match a file's first bytes. */
const ARCHIVE = /^(\x1f\x8b|PK\x03\x04|\x28\xb5\x2f\xfd|\xfd7zXZ|BZh|7z\xbc\xaf|\x04\x22\x4d\x18|Rar!)/;

const EDITCAP = 'editcap -F pcapng in out.pcapng';

/** What it is, and the command that converts it. */
const OTHERS: [RegExp, string, string][] = [
  [/^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, 'MP3', soxCommand('mp3')],
  [/^fLaC/, 'FLAC', soxCommand('flac')],
  [/^OggS/, 'Ogg', `${soxCommand('ogg')} (-t opus for Opus)`],
  [/^#!AMR\n/, 'AMR', soxCommand('amr-nb')],
  [/^#!AMR-WB/, 'AMR-WB', soxCommand('amr-wb')],
  [/^\.snd/, 'Sun audio', soxCommand('au')],
  [/^FORM[^]{4}AIF/, 'AIFF', soxCommand('aiff')],
  [/^[^]{4}ftyp/, 'MP4', 'ffmpeg -i in.m4a out.wav'],
  [/^snoop\0/, 'a snoop capture', EDITCAP],
  [/^(GMBU|RTSS)/, 'a Network Monitor capture', EDITCAP],
];
/* eslint-enable no-control-regex */

/** Tells a recording by its first bytes, and refuses anything else with the way to make one of it. */
export function formatOf(head: Buffer): Analysis['format'] {
  const format = isWav(head) ? 'wav' : captureFormat(head);
  if (format) return format;
  const text = head.toString('latin1');
  if (ARCHIVE.test(text)) throw new InputError('The file is an archive. Unpack it first.');
  const [, name, command] = OTHERS.find(([magic]) => magic.test(text)) ?? [];
  const remedy = name ? `It is ${name}. Convert it first: ${command}` : 'Convert other audio to WAV first.';
  throw new InputError(`The file is not a WAV, pcap or pcapng recording. ${remedy}`);
}
