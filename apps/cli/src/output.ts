import { Option } from 'commander';

const EXIT_NO = 1;
export const EXIT_BAD_INPUT = 2;
const EXIT_OPEN = 3;
export const EXIT_INTERNAL = 70;

export interface OutputOptions {
  json?: boolean;
}

export const jsonOption = (): Option => new Option('--json', 'print one JSON value and nothing else');

/** Text from a file or a caller must not move the terminal's cursor, or pass for a line of ours. */
const visible = (text: string, hidden = /[^\P{Cc}\n]/gu): string =>
  text.replace(hidden, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** Prints a command's result, as JSON for scripts or as text for people. */
export function print<T>(options: OutputOptions, result: T, forPeople: (result: T) => string): void {
  console.log(options.json ? JSON.stringify(result, null, 2) : visible(forPeople(result)));
}

export function progress(line: string): void {
  console.error(visible(line));
}

/** The command worked and its answer is no: a failed test, an invalid signature. */
export function answerNo(): void {
  process.exitCode = EXIT_NO;
}

/** Nothing failed, but a test has no verdict. */
export function answerOpen(): void {
  process.exitCode = EXIT_OPEN;
}

/** Lines up rows of cells in columns. */
export function columns(table: readonly (readonly string[])[]): string {
  const rows = table.map((row) => row.map((cell) => visible(cell, /\p{Cc}/gu)));
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const line = (row: readonly string[]): string => row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
