import { InputError } from '#errors';

const MAX_LOG_CHARACTERS = 2 ** 20;
/** A command such as `AT+CMSD=` or `AT#MSDSEND`, or a result such as `+CMSD:`. Each maker has its own names. */
const COMMAND = /AT([+#^$%*!][A-Z]\w{1,30})|(?<!\w)([+#^$%*][A-Z][A-Z\d_]{2,30}):/gi;
const ABOUT_MSD = /MSD(?!OID)|ECALL/i;
/** 20 bytes or more, solid or spaced. That is longer than any number of a SIM or a module, and shorter than an MSD. */
const LONG_HEX = /[\da-f]{40,}|(?<![\w:.])(?:[\da-f]{2} ){19,}[\da-f]{2}(?!\w)/gi;
/** What a terminal wrapped onto a new line. */
const CONTINUATION = /^\s*([\da-f]+)(?:"|\s*$)/i;
const MSD_VERSION = /^0[1-3]/;

interface Found {
  line: number;
  /** The last command or result before it. */
  command: string;
  digits: string;
}

function longHexIn(lines: readonly string[]): Found[] {
  const found: Found[] = [];
  let command = '';
  let open: Found | undefined;
  for (const [index, line] of lines.entries()) {
    const rest = open && CONTINUATION.exec(line);
    // A module's echo of the data is no continuation.
    if (open && rest && !rest[1].toUpperCase().startsWith(open.digits.slice(0, 40))) {
      open.digits += rest[1].toUpperCase();
      if (line.includes('"')) open = undefined;
      continue;
    }
    open = undefined;
    command = [...line.matchAll(COMMAND)].map((match) => match[1] ?? match[2]).at(-1) ?? command;
    for (const { 0: hex, index: at } of line.matchAll(LONG_HEX)) {
      found.push({ line: index + 1, command, digits: hex.replaceAll(' ', '').toUpperCase() });
      if (at + hex.length === line.length) open = found.at(-1);
    }
  }
  return found;
}

function withoutFill(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** The hex of the MSD in a module's log of AT commands. Undefined if the text is no such log. */
export function msdInAtLog(text: string): string | undefined {
  // The text column of a hex dump may spell anything.
  if (text.search(COMMAND) < 0 || /^\s*0{4,8}(:|\s\s)\s*[\da-f]{2}/i.test(text)) return undefined;
  if (text.length > MAX_LOG_CHARACTERS)
    throw new InputError(`The AT log is longer than the limit of ${MAX_LOG_CHARACTERS} characters.`);

  const found = longHexIn(text.split(/\r*\n|\r/).map((line) => line.trimEnd()));
  const named = found.filter(({ command }) => ABOUT_MSD.test(command));
  const likely = named.length > 0 ? named : found.filter(({ digits }) => MSD_VERSION.test(digits));
  // A log repeats an MSD, in the command's echo and when it is read back.
  const distinct = [...new Map(likely.map((one) => [withoutFill(one.digits), one])).values()];
  if (distinct.length === 0) throw new InputError('The AT log holds no MSD in hex.');
  if (distinct.length === 1) return distinct[0].digits;
  const lines = distinct.slice(0, 5).map(({ line }) => line);
  throw new InputError(
    `The AT log holds ${distinct.length} different MSDs (lines ${lines.join(', ')}${distinct.length > 5 ? ', …' : ''}). Give one of them.`,
  );
}
