// How lists, diagrams and a kit's words are spelled in one cell. What would be misread is put in JSON's quotation marks.
import { InputError } from '#errors';
import { parseDecimal, quote } from '#tabular';

type Setting = string | number | boolean;
export type Settings = Record<string, Setting>;

const QUOTED = String.raw`"(?:[^"\\\n]|\\[^])*"|[“„][^“”„\n]*[”“]`;

function unquoted(token: string): string {
  if (!token.startsWith('"')) return token.slice(1, -1);
  try {
    return JSON.parse(token) as string;
  } catch {
    throw new InputError(`in ${quote(token)}, write a backslash as \\\\`);
  }
}

const BULLET = /^(?:[•·▪◦\uF0B7]\s*|[-–*]\s+)/;

const needsQuotes = (entry: string): boolean => BULLET.test(entry) || /^"|\n/.test(entry);

export const printEntry = (entry: string): string => (needsQuotes(entry) ? JSON.stringify(entry) : entry);

function entryOf(line: string): string {
  if (!line.startsWith('"')) return line.replace(BULLET, '');
  try {
    const entry = JSON.parse(line) as string;
    // Quotation marks that we would not have written are the writer's own.
    return needsQuotes(entry) ? entry : line;
  } catch {
    return line;
  }
}

/** An entry on each line, with or without bullets. */
export const parseEntries = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => entryOf(line.trim()))
    .filter(Boolean);

export const printDiagram = (diagram: readonly (readonly string[])[]): string =>
  diagram
    .map((boxes) => boxes.map((box) => (/[,>→"“„\n]/.test(box) ? JSON.stringify(box) : box)).join(', '))
    .join(' > ');

const DIAGRAM_TOKEN = new RegExp(
  String.raw`(${QUOTED})|(-?>|→)|,|((?:(?!->)[^,>→\s])(?:(?!->)[^,>→])*)`,
  'g',
);

/** `IVS 1, IVS 2 > Mobile network > PSAP` */
export function parseDiagram(text: string): string[][] {
  const columns: string[][] = [[]];
  for (const [, quoted, arrow, plain] of text.matchAll(DIAGRAM_TOKEN)) {
    if (arrow) columns.push([]);
    else if (quoted ?? plain) columns[columns.length - 1].push(quoted ? unquoted(quoted) : plain.trim());
  }
  return columns;
}

function settingOf(word: string): Setting {
  if (/^(true|yes|false|no)$/i.test(word)) return /^[ty]/i.test(word);
  return parseDecimal(word) ?? word;
}

function printSetting(value: Setting): string {
  const isPlain = typeof value !== 'string' || (/^[\w.-]+$/.test(value) && settingOf(value) === value);
  return isPlain ? String(value) : JSON.stringify(value);
}

export const printSettings = (settings: Settings): string =>
  Object.entries(settings)
    .map(([name, value]) => `${name}=${printSetting(value)}`)
    .join(' ');

/** @param key The field that holds the name: `do` or `see`. */
export function printCall(key: string, { [key]: name, ...settings }: Settings): string {
  const printed = /^[a-z][a-z\d-]*$/.test(String(name)) ? String(name) : JSON.stringify(name);
  return `${printed} ${printSettings(settings)}`.trim();
}

/** A comma between digits is a decimal one. */
const WORD = String.raw`(?:[^\s=;,"“„]|(?<=\d),(?=\d))+`;
const CALL_TOKEN = new RegExp(
  String.raw`([;,\n])|(${WORD}) *= *(?:(${QUOTED})|(${WORD}))|(${QUOTED})|(${WORD})|\S`,
  'g',
);

type Token = { end: true } | { name: string } | { setting: string; value: Setting };

function* tokensOf(text: string): Generator<Token> {
  for (const [all, end, setting, quotedValue, value, quotedName, name] of text.matchAll(CALL_TOKEN)) {
    if (end) yield { end: true };
    else if (setting) yield { setting, value: quotedValue ? unquoted(quotedValue) : settingOf(value) };
    // Spreadsheets begin a cell with a capital by themselves.
    else if (quotedName ?? name) yield { name: quotedName ? unquoted(quotedName) : name.toLowerCase() };
    else throw new InputError(`${quote(text)} has a stray ${all}; a setting is written name=value`);
  }
}

function add(settings: Map<string, Setting>, name: string, value: Setting): void {
  if (settings.has(name)) throw new InputError(`${quote(name)} is set twice`);
  settings.set(name, value);
}

/** `psapMode=push necTone=true` */
export function parseSettings(text: string): Settings {
  const settings = new Map<string, Setting>();
  for (const token of tokensOf(text)) {
    if ('name' in token) throw new InputError(`${quote(token.name)} has no value; write name=value`);
    if ('setting' in token) add(settings, token.setting, token.value);
  }
  return Object.fromEntries(settings);
}

/** `speech seconds=5; muted side=IVS`: a name and its settings, then a line break, comma or semicolon. */
export function parseCalls(key: string, text: string): Settings[] {
  const calls: Map<string, Setting>[] = [];
  let ended = true;
  for (const token of tokensOf(text)) {
    if ('name' in token) {
      if (!ended) throw new InputError(`${quote(token.name)} has no value; a setting is written name=value`);
      calls.push(new Map([[key, token.name]]));
    } else if ('setting' in token) {
      if (calls.length === 0) throw new InputError(`a name must come before ${quote(token.setting)}`);
      add(calls[calls.length - 1], token.setting, token.value);
    }
    ended = 'end' in token;
  }
  return calls.map((call) => Object.fromEntries(call));
}
