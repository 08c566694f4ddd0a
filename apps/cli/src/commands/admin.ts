import type { Command } from 'commander';
import type { Config } from '#api';
import { InputError } from '#errors';
import { checkInput } from '../files';
import { jsonOption, type OutputOptions, print } from '../output';
import { undoOnSignal } from '../signals';

interface AdminOptions extends OutputOptions {
  data?: string;
  passphraseFile?: string;
}

// There is no option for the passphrase itself: any user of the machine can read a command's arguments.
const PASSPHRASE_FILE = [
  '--passphrase-file <file>',
  "a file whose first line is the backup's passphrase (default: ECALL_BACKUP_PASSPHRASE)",
] as const;

async function configOf({ data, passphraseFile }: AdminOptions): Promise<Config> {
  const { loadConfig } = await import('#api');
  // An unset shell variable must not give a plain backup to someone who asked for an encrypted one.
  if (passphraseFile === '') throw new InputError('--passphrase-file names no file.');
  const named = passphraseFile && {
    ECALL_BACKUP_PASSPHRASE: '',
    ECALL_BACKUP_PASSPHRASE_FILE: passphraseFile,
  };
  return loadConfig({ dataDir: data }, { ...process.env, ...named });
}

function printArchive(
  options: AdminOptions,
  verb: string,
  file: string,
  { createdAt, tables }: { createdAt: string; tables: { rows: number }[] },
  encrypted?: boolean,
): void {
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const how = encrypted === undefined ? '' : encrypted ? ' It is encrypted.' : ' It is not encrypted.';
  print(
    options,
    { file, createdAt, rows, encrypted },
    () => `${verb} ${file}: ${rows} rows as of ${createdAt}.${how}`,
  );
}

/** The operator's commands. Each works on DATABASE_URL or, without it, on the data folder. */
export function adminCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--data <folder>', 'data folder (default: ./data)')
      .addOption(jsonOption());

  command('backup <file>', 'write everything, keys and evidence too, to one file; the service may be running')
    .option(...PASSPHRASE_FILE)
    .action(async (file: string, options: AdminOptions) => {
      const [{ backup }, config] = await Promise.all([import('#api'), configOf(options)]);
      await undoOnSignal('No backup was written, and an earlier one is unchanged.', async (signal) => {
        printArchive(
          options,
          'Wrote',
          file,
          await backup(config, file, { signal }),
          !!config.backupPassphrase,
        );
      });
    });

  command('restore <file>', 'bring a backup into an empty data folder or database')
    .option(...PASSPHRASE_FILE)
    .action(async (file: string, options: AdminOptions) => {
      await checkInput(file, Infinity);
      const [{ restore }, config] = await Promise.all([import('#api'), configOf(options)]);
      await undoOnSignal('Nothing was restored.', async (signal) => {
        printArchive(options, 'Restored', file, await restore(config, file, { signal }));
      });
    });

  command(
    'reset-password <email>',
    'print a one-time link with which this account gets a new password',
  ).action(async (email: string, options: AdminOptions) => {
    const { issueResetLink, loadConfig } = await import('#api');
    print(
      options,
      { url: await issueResetLink(loadConfig({ dataDir: options.data }), email) },
      ({ url }) => url,
    );
  });
}
