import { type Command, Option } from 'commander';
import { wholeNumber } from '../arguments';
import { writeOutput } from '../files';
import { jsonOption, type OutputOptions, print } from '../output';

interface EncodeOptions extends OutputOptions {
  msd: string;
  out: string;
  mode: 'fast' | 'robust';
  versions: number;
}

async function encode(options: EncodeOptions): Promise<void> {
  const { BUILTIN_PROFILE: profile, encodeUplink, SAMPLE_RATE, writeWav } = await import('#modem');
  const { parseHex } = await import('#msd');
  const { out, mode, versions } = options;
  const samples = encodeUplink(parseHex(options.msd), { mode, versions, profile });
  await writeOutput(out, writeWav(samples));
  const seconds = samples.length / SAMPLE_RATE;
  print(options, { out, seconds, mode, versions, profile: profile.name }, () =>
    [`Wrote ${out}: ${seconds} s, ${mode} mode, coding profile ${profile.name}.`, ...profile.notes].join(
      '\n',
    ),
  );
}

export function modemCommand(program: Command): void {
  const group = program.command('modem').description('the in-band modem (TS 26.267) and its coding profiles');
  group
    .command('encode')
    .description("write an MSD's uplink signal as an 8 kHz 16-bit mono WAV file")
    .requiredOption('--msd <hex>', 'up to 140 bytes')
    .requiredOption('--out <file>', 'the WAV file to write')
    .addOption(new Option('--mode <mode>', 'modulator mode').choices(['fast', 'robust']).default('fast'))
    .option('--versions <n>', 'redundancy versions to send', wholeNumber(1, 8), 8)
    .addOption(jsonOption())
    .action(encode);
}
