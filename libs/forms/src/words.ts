import { fold, parseDecimal } from '#tabular';

/** Looks up a cell among the spellings of each value, whatever its case or punctuation. */
export function vocabulary<T>(spellings: readonly (readonly [T, string])[]): (cell: string) => T | undefined {
  const values = new Map(
    spellings.flatMap(([value, words]) => words.split(' ').map((word) => [word, value] as const)),
  );
  return (cell) => {
    if (values.has(cell)) return values.get(cell);
    const number = parseDecimal(cell);
    // "yes?" is a doubt, not a yes.
    if (cell.includes('?')) return undefined;
    return values.get(number === null ? fold(cell) : String(number));
  };
}

/** With the words that spreadsheets in other languages save for TRUE and FALSE. */
export const yesOrNo = vocabulary([
  [true, 'yes y true t 1 ja j oui si sim wahr vrai verdadero vero waar'],
  [false, 'no n false f 0 nein nee nej non nao falsch faux falso onwaar'],
]);

/** What people and programs write for "no value". */
export const isBlank = (cell: string): boolean =>
  cell === '' || /^([-–—]+|#?n\/?a|n\.a\.|null|nan|\\N)$/i.test(cell);
