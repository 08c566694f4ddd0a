import { type Command, Option } from 'commander';
import { InputError } from '#errors';
import type { CodingProfile, OpenChoice } from '#modem';
import { wholeNumber } from '../arguments';
import { readInput, writeOutput } from '../files';
import { answerNo, jsonOption, type OutputOptions, print } from '../output';
import { chosenProfile, dataOption, profileOption, type ProfileOptions } from '../profile-option';

const IMPORTED = 'ts26268';

const CHOICES: Record<OpenChoice, string> = {
  blockOrder: 'the order of data and parity in the coded bit buffer',
  tailOrder: 'the order of the tail bits',
  interleaverDirection: "the interleaver's direction",
  polynomials: "the turbo code's forward polynomial",
  crcBitOrder: 'the bit order of the CRC',
  msdBitOrder: "the bit order within the MSD's bytes (give --msd)",
  hlAckFirstField: "the order of an HL-ACK's two fields (give --hlack)",
};

type Options = OutputOptions & ProfileOptions;

function status({ name, confirmed, open, notes }: CodingProfile): string {
  if (name === 'builtin') return notes.join('\n');
  return [
    `The coding profile ${name} is ${confirmed ? 'confirmed by a recording' : 'not confirmed: run "modem check-profile" on a recording of a real IVS'}.`,
    ...(open.length ? ['Still a guess:', ...open.map((choice) => `  ${CHOICES[choice]}`)] : []),
  ].join('\n');
}

async function encode(
  options: Options & { msd: string; out: string; mode: 'fast' | 'robust'; versions: number },
): Promise<void> {
  const { encodeUplink, SAMPLE_RATE, writeWav } = await import('#modem');
  const { parseHex } = await import('#msd');
  const { out, mode, versions } = options;
  const profile = await chosenProfile(options);
  const samples = encodeUplink(parseHex(options.msd), { mode, versions, profile });
  await writeOutput(out, writeWav(samples));
  const seconds = samples.length / SAMPLE_RATE;
  print(
    options,
    { out, seconds, mode, versions, profile: profile.name },
    () => `Wrote ${out}: ${seconds} s, ${mode} mode, coding profile ${profile.name}.\n${status(profile)}`,
  );
}

async function importTables(path: string, options: Options & { replace?: boolean }): Promise<void> {
  const { importProfile, MAX_ARCHIVE_BYTES, saveProfile } = await import('#modem');
  const profile = await importProfile(await readInput(path, MAX_ARCHIVE_BYTES), options.profile);
  // A stored profile that cannot be read has nothing to lose.
  const earlier = await chosenProfile(options).catch(() => undefined);
  if (earlier?.confirmed && !options.replace) {
    throw new InputError(
      `The coding profile ${earlier.name} is already confirmed. Give --replace, or another name with --profile.`,
    );
  }
  const file = await saveProfile(options.data, profile);
  const { name, confirmed, open, notes } = profile;
  print(options, { profile: name, file, confirmed, open, notes }, () =>
    [...notes, `Saved ${file}.`, status(profile)].join('\n'),
  );
}

async function check(path: string, options: Options & { msd?: string; hlack?: number }): Promise<void> {
  const { checkProfile, MAX_AUDIO_BYTES, saveProfile } = await import('#modem');
  const { parseHex } = await import('#msd');
  const known = { msd: options.msd === undefined ? undefined : parseHex(options.msd), hlAck: options.hlack };
  const stored = await chosenProfile(options);
  const { confirmed, reason, profile, msds } = checkProfile(
    stored,
    await readInput(path, MAX_AUDIO_BYTES),
    known,
  );
  if (confirmed) await saveProfile(options.data, profile);
  else answerNo();
  print(options, { profile: profile.name, confirmed, reason, open: profile.open, msds }, () =>
    confirmed
      ? [reason, ...msds.map((hex) => `MSD ${hex}`), status(profile)].join('\n')
      : `${reason}\nThe profile is unchanged.`,
  );
}

export function modemCommand(program: Command): void {
  const group = program.command('modem').description('the in-band modem (TS 26.267) and its coding profiles');
  const command = (name: string, description: string, profile?: string): Command =>
    group
      .command(name)
      .description(description)
      .addOption(profileOption(profile))
      .addOption(dataOption())
      .addOption(jsonOption());

  command('encode', "write an MSD's uplink signal as an 8 kHz 16-bit mono WAV file")
    .requiredOption('--msd <hex>', 'up to 140 bytes')
    .requiredOption('--out <file>', 'the WAV file to write')
    .addOption(new Option('--mode <mode>', 'modulator mode').choices(['fast', 'robust']).default('fast'))
    .option('--versions <n>', 'redundancy versions to send', wholeNumber(1, 8), 8)
    .action(encode);

  command('import-profile', 'read the coding tables from the TS 26.268 archive', IMPORTED)
    .argument('<file>', 'the zip from 3GPP, a zip within it, or the C file with the tables')
    .option('--replace', 'replace a confirmed profile of the same name')
    .action(importTables);

  command('check-profile', "settle and confirm an imported profile with a real device's recording", IMPORTED)
    .argument('<file>', 'a WAV file, or raw 16-bit PCM such as a TS 26.269 vector')
    .option('--msd <hex>', 'the MSD that the recording carries, if known')
    .option('--hlack <value>', 'the HL-ACK value that the recording carries, if known', wholeNumber(0, 15))
    .action(check);
}
