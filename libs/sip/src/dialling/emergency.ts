/** Phones and exchanges nearly everywhere act on these, so they are refused behind any short prefix. */
const WORLDWIDE = '112|911|999';

/** National emergency numbers, by their blocks where countries use many of them. */
const NATIONAL = '000|0[1-8]|0[5-9]\\d|1\\d|1\\d\\d|9[0-69]|9\\d\\d|10111|10177|1122|1669|1990|116\\d{3}';

const PATTERNS = [
  // Behind up to seven digits of country, area or carrier code, and the code for an outside or international line.
  `^[09]?(00|011|\\+)?\\d{0,7}(${WORLDWIDE})$`,
  // An exchange connects the call as soon as it has these digits, whatever follows.
  `^[09]?(${WORLDWIDE})`,
  `^[09]?(${NATIONAL})$`,
  `^[09]?(00|011|\\+)\\d{0,3}(${NATIONAL})$`,
  // Behind the codes that withhold or show the caller's number.
  `^(141|1470|1831|1832|3651|067|184|186)(${NATIONAL})$`,
].map((pattern) => new RegExp(pattern));

const WORDS = /(^|[^a-z])(sos|emergency|notruf)([^a-z]|$)/;

/** Undoes percent-encoding, however often it was applied, and look-alike digits. */
export function plainText(text: string): string {
  const decoded = text
    .normalize('NFKC')
    .replace(/%([0-7][0-9a-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return decoded === text ? text : plainText(decoded);
}

/** Might an exchange take this number, or the user part of a URI, for an emergency call? It errs towards yes. */
export function isEmergencyNumber(dialled: string): boolean {
  const text = plainText(dialled).toLowerCase();
  if (WORDS.test(text)) return true;
  // In a name such as ivs17, only the best-known numbers count. In a number, p and w are pauses.
  const [user] = text.split(';');
  const isName = /[a-z]/.test(user) && !/^[+\d][^a-oq-vx-z]*$/.test(user);
  // Service codes, pauses and parameters each begin a new number.
  return [text, ...text.split(/[*#,;=&?:@a-z]+/)].some((piece) => {
    const digits = piece.replace(/[^\d+]/g, '');
    return (isName ? PATTERNS.slice(0, 2) : PATTERNS).some((pattern) => pattern.test(digits));
  });
}
