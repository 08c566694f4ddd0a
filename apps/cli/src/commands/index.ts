import type { Command } from 'commander';

/** Each command imports its libraries inside its action, so that the others start fast. */
export const commands: readonly ((program: Command) => void)[] = [];
