import { parseHex, toHex } from '#msd';

const MSD = '0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010';
const OTHER = MSD.replace('0324101A', '0324102A');
const SMS = 'AT+CMGR=1\r\n+CMGR: 0,,24\r\n0391210004039121430000621031900003400548656C6C6F\r\nOK\r\n';

test.each([
  ['a quoted argument', `AT+CMSD="${MSD}"\r\nOK\r\n`],
  ['other arguments before it', `AT+UECALLDATA=1,0,"${MSD}"\r\r\nOK`],
  ['no quotation marks, in lower case', `at+qecmsd=${MSD.toLowerCase()}\nOK`],
  ['a prompt', `AT#MSDSEND\r\n> ${MSD}\x1a\r\nOK`],
  ['a prompt and its echo', `AT#MSDSEND\r\n> ${MSD}\r\n${MSD}\r\nOK`],
  ['only a result', `+CMSD: 38,"${MSD}"`],
  ['spaced bytes', `09:00:01 AT^SECALLDATA="${MSD.replace(/..(?!$)/g, '$& ')}"`],
  ['a wrapped line', `AT+CMSD="${MSD.slice(0, 71)}\r\n${MSD.slice(71)}"\r\nOK`],
  ['a command of a name that we do not know', `AT+CCID\n+CCID: 89490200001234567890\nAT*EDATA="${MSD}"`],
  [
    'times, an echo, a text message and additional data',
    `${SMS}[2026-10-13 09:00:01.120] TX: AT+CMSDOIDDATA="0104","${'AB'.repeat(30)}"<CR>
     [2026-10-13 09:00:01.150] TX: AT+CMSD="${MSD}"<CR>
     [2026-10-13 09:00:01.160] RX: AT+CMSD="${MSD}"<CR><LF>OK`,
  ],
  ['a long session around it', `${'AT+CSQ\r\n+CSQ: 20,99\r\nOK\r\n'.repeat(4000)}AT+CMSD="${MSD}"`],
])('the MSD is found in an AT log with %s', (_, log) => {
  expect(toHex(parseHex(log))).toBe(MSD);
});

test('an MSD that is read back with zero fill is the same MSD', () => {
  const filled = MSD.padEnd(280, '0');
  expect(toHex(parseHex(`AT+CMSD="${MSD}"\nOK\nAT+CMSD?\n+CMSD: "${filled}"`))).toBe(filled);
});

test('a hex dump whose text spells a command is still a hex dump', () => {
  expect(toHex(parseHex('0000   41 54 2b 43 53 51   AT+CSQ'))).toBe('41542B435351');
});

test.each([
  [`AT+CMSD="${MSD}"\nOK\nAT+CMSD="${OTHER}"\nOK`, /2 different MSDs \(lines 1, 3\)/],
  ['AT+CECALL=2\r\nOK', /holds no MSD/],
  [`AT+CMSD="${MSD}0"`, /odd number of digits/],
  ['AT+CSQ\n'.repeat(200_000), /limit of 1048576/],
])('a log that leaves the MSD open is refused (%#)', (log, message) => {
  expect(() => parseHex(log)).toThrow(message);
});
