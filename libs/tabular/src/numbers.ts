/**
 * A number with a decimal point or comma, or null. A lone mark is always the decimal one,
 * so this is for quantities that stay below a thousand or are written without grouping.
 */
export function parseDecimal(text: string): number | null {
  const plain = (/[０-９]/.test(text) ? text.normalize('NFKC') : text).replace(',', '.').replace('−', '-');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : null;
}
