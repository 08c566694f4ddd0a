/** An array of whole numbers from a C file, flattened. */
export interface Table {
  name: string;
  values: number[];
}

/** Far beyond any table that we look for. */
const MAX_VALUES = 20_000;
const MAX_NAME = 64;
const INTEGER = /^(?:0x([\da-f]+)|(0[0-7]+)|(\d+))[ul]*$/i;
const TYPE = /^(?:u?int\d*(?:_t)?|u?word\d+|ord\d+|short|long|char|signed|unsigned)$/i;

/** Words and single marks, without comments, strings and preprocessor lines. It never backtracks. */
function* tokens(text: string): Generator<string, void> {
  const next = /\w+|\/[*/]|\S/g;
  const lineEnd = /[\r\n]|$/g;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    const [token] = match;
    if (token === '/*') {
      const end = text.indexOf('*/', next.lastIndex);
      if (end < 0) return;
      next.lastIndex = end + 2;
    } else if (token === '//' || token === '#' || token === '"') {
      // No table of numbers shares a line with a string.
      lineEnd.lastIndex = next.lastIndex;
      next.lastIndex = lineEnd.exec(text)?.index ?? text.length;
    } else {
      yield token;
    }
  }
}

function integer(token: string): number | undefined {
  const match = token.length < 24 ? INTEGER.exec(token) : null;
  if (!match) return undefined;
  return match[1] ? parseInt(match[1], 16) : match[2] ? parseInt(match[2], 8) : Number(match[3]);
}

/** Reads up to the brace that closes an initialiser. Undefined if it holds anything but numbers. */
function initialiser(stream: Iterator<string, void>): number[] | undefined {
  const values: number[] = [];
  let sign = 1;
  for (let depth = 1; depth > 0;) {
    const { value: token } = stream.next();
    if (token === undefined || values.length > MAX_VALUES) return undefined;
    const value = integer(token);
    if (value !== undefined) {
      values.push(value && sign * value);
      sign = 1;
    } else if (token === '-') sign = -sign;
    else if (token === '{') depth++;
    else if (token === '}') depth--;
    else if (!',+()\\'.includes(token) && !TYPE.test(token)) return undefined;
  }
  return values;
}

/** Every `name[…] = { … }` of plain numbers with one of the given lengths. The source is read as text, never run. */
export function* readTables(text: string, lengths: ReadonlySet<number>): Generator<Table> {
  const stream = tokens(text);
  let name = '';
  let previous = '';
  for (const token of stream) {
    if (token === '[' && previous !== ']') name = previous.slice(0, MAX_NAME);
    if (token === '{' && previous === '=') {
      const values = initialiser(stream);
      if (values && name && lengths.has(values.length)) yield { name, values };
    }
    if (token === ';') name = '';
    previous = token;
  }
}
