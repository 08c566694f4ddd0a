import type { Command } from 'commander';
import { checkInput } from '../files';
import { jsonOption, type OutputOptions, print } from '../output';

interface AdminOptions extends OutputOptions {
  data?: string;
}

function printArchive(
  options: AdminOptions,
  verb: string,
  file: string,
  { createdAt, tables }: { createdAt: string; tables: { rows: number }[] },
): void {
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  print(options, { file, createdAt, rows }, () => `${verb} ${file}: ${rows} rows as of ${createdAt}.`);
}

/** The operator's commands. Each works on DATABASE_URL or, without it, on the data folder. */
export function adminCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--data <folder>', 'data folder (default: ./data)')
      .addOption(jsonOption());

  command(
    'backup <file>',
    'write everything, keys and evidence too, to one file; the service may be running',
  ).action(async (file: string, options: AdminOptions) => {
    const { backup, loadConfig } = await import('#api');
    printArchive(options, 'Wrote', file, await backup(loadConfig({ dataDir: options.data }), file));
  });

  command('restore <file>', 'bring a backup into an empty data folder or database').action(
    async (file: string, options: AdminOptions) => {
      await checkInput(file, Infinity);
      const { loadConfig, restore } = await import('#api');
      printArchive(options, 'Restored', file, await restore(loadConfig({ dataDir: options.data }), file));
    },
  );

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
