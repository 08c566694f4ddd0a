import type { LineBreaker } from 'linebreak';

/** No word of ours, and few of any language, is longer. */
const MAX_WORD = 32;

/** Twelve characters, and the accents on the last. */
const PIECE = /.{1,12}\p{M}{0,4}/gsu;

/**
 * Cuts a text wherever it runs on for long with no place to break a line. pdfmake would measure such a word
 * again and again for every line that it fills, and keep each measurement. Joined, the parts are the text.
 */
export function cutLongWords(text: string, Breaker: typeof LineBreaker): string[] {
  if (text.length <= MAX_WORD) return [text];
  const parts = [''];
  for (const { substring: word } of new Breaker(text)) {
    const [first, ...rest] = word.length > MAX_WORD ? word.match(PIECE)! : [word];
    parts[parts.length - 1] += first;
    parts.push(...rest);
  }
  return parts;
}
