import { Option } from 'commander';

export const EXIT_NO = 1;
export const EXIT_BAD_INPUT = 2;
export const EXIT_INTERNAL = 70;

export interface OutputOptions {
  json?: boolean;
}

export const jsonOption = (): Option => new Option('--json', 'print one JSON value and nothing else');

/** Prints a command's result, as JSON for scripts or as text for people. */
export function print<T>(options: OutputOptions, result: T, forPeople: (result: T) => string): void {
  console.log(options.json ? JSON.stringify(result, null, 2) : forPeople(result));
}

export function progress(line: string): void {
  console.error(line);
}

/** The command worked and its answer is no: a failed test, an invalid signature. */
export function answerNo(): void {
  process.exitCode = EXIT_NO;
}

/** Lines up rows of cells in columns. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const line = (row: readonly string[]): string => row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
