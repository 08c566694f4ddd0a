import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { DecodedMsd, Msd, MsdFinding } from '#msd';
import { MIB, readInput, readJson, textOf } from '../files';
import { columns, jsonOption, print, progress, type OutputOptions } from '../output';

/** Not a hex dump, whose text column may hold anything. */
const PATH_LIKE = /^(?!\s*0{4,8}[:\s])[^/\n]*(\/|\.[a-z]\w*$)/i;

/** The argument is a file if one has that name, else hex. A file holds hex or the bytes themselves. */
async function bytesOf(words: string[]): Promise<Uint8Array> {
  const { parseHex } = await import('#msd');
  const argument = words.join(' ');
  if (!existsSync(argument) && !PATH_LIKE.test(argument)) return parseHex(argument);
  const bytes = await readInput(argument, MIB);
  // No text starts with a byte below the tab, and every MSD does.
  const isBinary = bytes[0] < 0x09;
  return isBinary ? bytes : parseHex(textOf(bytes));
}

const findingLine = ({ severity, message }: MsdFinding): string => `${severity}: ${message}`;

async function decode(words: string[], options: OutputOptions): Promise<void> {
  const { MsdDecodeError, decodeMsd, msdFields } = await import('#msd');
  let msd: DecodedMsd;
  try {
    msd = decodeMsd(await bytesOf(words));
  } catch (error) {
    if (options.json && error instanceof MsdDecodeError) {
      const { message, field, bitOffset, decoded } = error;
      print(options, { error: message, field, bitOffset, decoded }, () => '');
    }
    throw error;
  }
  const table = columns(msdFields(msd).map(({ label, text }) => [label, text]));
  print(options, msd, () => [table, msd.findings.map(findingLine).join('\n')].filter(Boolean).join('\n\n'));
}

async function encode(file: string, options: OutputOptions): Promise<void> {
  const { decodeMsd, encodeMsd, toHex } = await import('#msd');
  const bytes = encodeMsd((await readJson(file, MIB)) as Msd);
  const { findings } = decodeMsd(bytes);
  if (!options.json) findings.map(findingLine).forEach((line) => progress(line));
  print(options, { hex: toHex(bytes) }, ({ hex }) => hex);
}

export function msdCommand(program: Command): void {
  const msd = program.command('msd').description('read and write the minimum set of data (EN 15722)');
  msd
    .command('decode')
    .description('show the fields of an MSD, and anything odd about them')
    .argument('<hex-or-file...>', 'hex, or a file of hex or raw bytes')
    .addOption(jsonOption())
    .action(decode);
  msd
    .command('encode')
    .description('turn the JSON that `msd decode --json` prints into hex')
    .argument('<file>', 'the MSD as JSON')
    .addOption(jsonOption())
    .action(encode);
}
