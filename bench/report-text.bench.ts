// What unbroken text costs in a report, against as many characters in words. It must be under twice as much.
import { createHash } from 'node:crypto';
import * as lib from '#report';
import { AT, device, event, issue, run, session } from '../libs/report/test/event';

const TARGET_RATIO = 2;
/** Below this a ratio is noise. */
const NEGLIGIBLE_SECONDS = 0.1;
const [PARAGRAPH, LINE] = [5000, 120];

let serial = 0;
/** Never the same twice: the fonts keep the words that they have measured. */
const hex = (length: number): string =>
  createHash('shake256', { outputLength: length / 2 })
    .update(String(serial++))
    .digest('hex');
const lettersFrom =
  (first: number) =>
  (length: number): string =>
    hex(length).replace(/./g, (digit) => String.fromCharCode(first + parseInt(digit, 16)));
const [greek, chinese] = [lettersFrom(0x3b1), lettersFrom(0x4e00)];
const inWords = (text: string): string => text.replace(/(.{7})./g, '$1 ');

type Text = (length: number) => string;

const TEXTS: Record<string, { unbroken: Text; broken: Text }> = {
  hex: { unbroken: hex, broken: (length) => inWords(hex(length)) },
  Greek: { unbroken: greek, broken: (length) => inWords(greek(length)) },
  // No font of ours has these, so each is spelled out in eight characters.
  Chinese: { unbroken: chinese, broken: (length) => inWords(chinese(length)) },
  'no-break spaces': {
    unbroken: (length) => inWords(hex(length)).replaceAll(' ', '\u00a0'),
    broken: (length) => inWords(hex(length)),
  },
  spaces: { unbroken: (length) => `a${' '.repeat(length - 2)}b`, broken: (length) => inWords(hex(length)) },
};

/** A session's and a device's report with this text in ten comments and in the other fields that people fill. */
function reportsWith(text: Text): lib.Report[] {
  const named = (role: string): lib.DeviceInput => {
    const made = device(role, role, { name: text(LINE), company: text(LINE) }) as lib.DeviceInput;
    return { ...made, revisions: [{ ...made.revisions[0], hardware: text(LINE), software: text(LINE) }] };
  };
  const devices = [named('IVS'), named('PSAP')];
  const said = () => ({ by: text(LINE), at: AT, text: text(PARAGRAPH) });
  const failed = run('TD_BAS_01', devices, { failAt: 2 });
  Object.assign(failed.log.at(-1)!, { comment: text(PARAGRAPH) });
  const closing = { type: 'close', verdict: 'NA', reason: text(PARAGRAPH) };
  const closed = { ...failed, log: [{ entry: closing, source: 'person', ...said() }] };
  const tests = [
    { testId: 'TD_BAS_01', runs: [failed] },
    { testId: 'TD_BAS_02', runs: [closed] },
  ];
  const held = session(devices[0], devices[1], {
    testBed: text(LINE),
    sheets: [{ technology: 'GSM', tests }],
    comments: Array.from({ length: 10 }, () => ({ ...said(), testId: 'TD_BAS_01' })),
    evidence: [{ name: text(LINE), sha256: hex(64) }],
    disputes: [{ ...said(), companyId: devices[0].company?.id, reason: text(PARAGRAPH) }],
    ruling: { ...said(), outcome: 'upheld' },
  } as object) as lib.SessionInput;
  const at = { ...event, name: text(LINE), venue: text(LINE) };
  return [lib.buildSessionReport(at, held, issue), lib.buildDeviceReport(at, devices[0], [held], issue)];
}

async function main(): Promise<void> {
  const key = await lib.createSigningKey('Benchmark');
  const formats: Record<string, (report: lib.Report) => Promise<unknown>> = {
    'pdf and json': (report) => lib.signReport(report, key),
    xlsx: (report) => lib.exportReport(report, 'xlsx'),
    csv: (report) => lib.exportReport(report, 'csv'),
    junit: (report) => lib.exportReport(report, 'junit'),
  };
  for (const [format, make] of Object.entries(formats)) {
    const cpuSeconds = async (text: Text): Promise<number> => {
      const before = process.cpuUsage();
      for (const report of reportsWith(text)) await make(report);
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1e6;
    };
    await cpuSeconds(TEXTS.hex.broken);
    for (const [name, { unbroken, broken }] of Object.entries(TEXTS)) {
      const [words, whole] = [await cpuSeconds(broken), await cpuSeconds(unbroken)];
      const ratio = whole / words;
      console.log(
        `${format.padEnd(13)}${name.padEnd(16)}${whole.toFixed(2)} s of CPU, in words ${words.toFixed(2)} s: ${ratio.toFixed(2)}`,
      );
      if (ratio > TARGET_RATIO && whole > NEGLIGIBLE_SECONDS) process.exitCode = 1;
    }
  }
  console.log(`Peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`);
}

void main();
