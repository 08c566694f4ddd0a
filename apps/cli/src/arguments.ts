import { InvalidArgumentError } from 'commander';

/** An option parser for whole numbers from `min` to `max`. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (!(value >= min && value <= max)) {
      throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    }
    return value;
  };
}

export const seed = wholeNumber(0, 2 ** 32 - 1);

/** An option parser that gathers a repeated or comma-separated option. */
export function list(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  return [...earlier, ...items.filter(Boolean)];
}

/** An option parser that gathers `T5=2` and the like. */
export function timer(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, name, value] = /^([a-z\d][\w.-]*)=(\d+(?:\.\d+)?)$/i.exec(text.trim()) ?? [];
  if (!name) throw new InvalidArgumentError('Give a timer and its seconds, such as T5=2.');
  return { ...earlier, [name.replace(/^t(?=\d+$)/, 'T')]: Number(value) };
}

/** An option parser for a duration of up to a day. */
export function seconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text.trim()) && Number(text) <= 86_400) return Number(text);
  throw new InvalidArgumentError('Give seconds from 0 to 86400.');
}
