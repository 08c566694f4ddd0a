import { Refusal } from './refusal';

const MAX_DEPTH = 32;
const NUMBER = /-?\d[\d.eE+-]*/y;

/**
 * Parses JSON that every parser reads alike (I-JSON, RFC 7493). JSON.parse keeps the last of two equal keys
 * and rounds long numbers, so a signature could hold over one value while a reader sees another.
 */
export function parseStrictJson(text: string): unknown {
  let value: unknown;
  try {
    scan(text);
    value = JSON.parse(text);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal('The file is not well-formed JSON: it was cut short, edited or added to.');
  }
  return value;
}

function scan(text: string): void {
  const open: Set<string>[] = [];
  let lastString = '""';
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      const end = endOfString(text, at);
      lastString = text.slice(at, end + 1);
      if (lastString.includes('\\u') && /\p{Surrogate}/u.test(JSON.parse(lastString) as string)) {
        throw new Refusal('The JSON holds text that is not Unicode.');
      }
      at = end;
    } else if (char === '{' || char === '[') {
      if (open.push(new Set()) > MAX_DEPTH) {
        throw new Refusal(`The JSON is nested more than ${MAX_DEPTH} levels deep.`);
      }
    } else if (char === '}' || char === ']') {
      open.pop();
    } else if (char === ':') {
      noteKey(open.at(-1), JSON.parse(lastString) as string);
      lastString = '';
    } else if (char >= '0' && char <= '9') {
      NUMBER.lastIndex = at;
      const literal = NUMBER.exec(text)![0];
      checkNumber(literal);
      at += literal.length - 1;
    }
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

function noteKey(keys: Set<string> | undefined, key: string): void {
  if (keys?.has(key)) {
    throw new Refusal(`The key ${JSON.stringify(key.slice(0, 40))} appears twice in one JSON object.`);
  }
  keys?.add(key);
}

function checkNumber(literal: string): void {
  const digits = (text: string): string => text.replace(/e.*|\./gi, '').replace(/^0+|0+$/g, '');
  if (literal.length > 40 || digits(literal) !== digits(String(Number(literal)))) {
    throw new Refusal(`The number ${literal.slice(0, 40)} is not one that a report can hold.`);
  }
}
