import { Command, CommanderError } from 'commander';
import { InputError } from '#errors';
import { VERSION } from '#package';
import { commands } from './commands';
import { EXIT_BAD_INPUT, EXIT_INTERNAL, progress } from './output';

const program = new Command('ecall-interop')
  .description('Runs an eCall interoperability event (ETSI TS 103 428)')
  .version(VERSION)
  .exitOverride();
for (const register of commands) register(program);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else if (error instanceof InputError) {
    progress([`error: ${error.message}`, ...error.problems.map((line) => `  ${line}`)].join('\n'));
    process.exitCode = EXIT_BAD_INPUT;
  } else {
    console.error(error);
    process.exitCode = EXIT_INTERNAL;
  }
});
