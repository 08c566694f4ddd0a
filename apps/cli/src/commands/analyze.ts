import type { Command } from 'commander';
import { signalName } from '#msd';
import type { Analysis, RecordedCall, RecordedEvent, RecordedMsd } from '#recording';
import { checkInput, MIB, readInput } from '../files';
import { columns, jsonOption, type OutputOptions, print } from '../output';
import { chosenProfile, dataOption, profileOption, type ProfileOptions } from '../profile-option';

/** Messages of one series follow each other without a pause, but one or two may be lost. */
const SAME_SERIES_SECONDS = 1;
const SPEECH = 'Speech';

const seconds = (value: number): string => `${value.toFixed(2)} s`;

function labelOf(event: RecordedEvent): string {
  if (event.type === 'SPEECH') return SPEECH;
  return event.type === 'TRANSMISSION' ? 'MSD signal' : signalName(event);
}

/** One row for each series of like events. */
function timeline(events: readonly RecordedEvent[]): string {
  const rows: { at: number; end: number; direction: string; label: string; count: number }[] = [];
  for (const event of events) {
    const { at, end, direction } = event;
    const label = labelOf(event);
    const last = rows.findLast((row) => row.direction === direction);
    if (last?.label === label && at - last.end < SAME_SERIES_SECONDS)
      Object.assign(last, { end, count: last.count + 1 });
    else rows.push({ at, end, direction, label, count: 1 });
  }
  return columns([
    ['From', 'To', 'Direction', 'Signal'],
    ...rows.map(({ at, end, direction, label, count }) => [
      ...[seconds(at), seconds(end), direction],
      count > 1 && label !== SPEECH ? `${label} x ${count}` : label,
    ]),
  ]);
}

function describeMsd({ at, hex, fields, findings, error }: RecordedMsd): string {
  return [
    `MSD at ${seconds(at)}: ${hex}`,
    error && `  It cannot be decoded. ${error}`,
    columns(fields.map(({ label, text }) => [`  ${label}`, text])),
    ...findings.map(({ severity, message }) => `  ${severity}: ${message}`),
  ]
    .filter(Boolean)
    .join('\n');
}

function describeCall({ trace: { id }, sources, transfers }: RecordedCall, analysis: Analysis): string[] {
  const events = analysis.events.filter(({ call }) => call === id);
  if (events.length === 0) return [];
  const places = `Uplink: ${sources.uplink ?? 'not found'}. Downlink: ${sources.downlink ?? 'not found'}.`;
  return [
    analysis.calls.length > 1 ? `Call ${id}. ${places}` : places,
    ...transfers.map(({ at, diagnosis, blockedSeconds, voiceAt }) => {
      const voice = voiceAt === null ? '' : ` Both sides had spoken by ${seconds(voiceAt)}.`;
      return `At ${seconds(at)}: ${diagnosis}\nModem signals blocked the line for ${seconds(blockedSeconds)}.${voice}`;
    }),
    timeline(events),
    ...analysis.msds.filter(({ call }) => call === id).map(describeMsd),
  ];
}

function describe(analysis: Analysis): string {
  const { format, description, profile, notices, calls } = analysis;
  return [
    [`${format}, ${description}, ${seconds(analysis.seconds)}. Coding profile ${profile}.`, ...notices].join(
      '\n',
    ),
    ...(analysis.blockedSeconds === null ? analysis.diagnosis : []),
    ...calls.flatMap((call) => describeCall(call, analysis)),
  ].join('\n\n');
}

/** The simulators write `call-1.json` beside `call-1.wav`. Empty if there is no such file. */
async function traceBeside(path: string): Promise<string> {
  if (!/\.wav$/i.test(path)) return '';
  return readInput(path.replace(/wav$/i, 'json'), 16 * MIB).then(String, () => '');
}

export function analyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description("explain a call's recording: modem signals, MSDs, blocked time and what went wrong")
    .argument('<file>', 'a WAV file, or a pcap or pcapng capture with RTP; it may be packed with gzip')
    .addOption(profileOption())
    .option('--profile-fits', 'the IVS is known to code with that profile, so a failed CRC is no mismatch')
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(async (path: string, options: OutputOptions & ProfileOptions & { profileFits?: boolean }) => {
      const { analyzeFile, MAX_RECORDING_BYTES, sentByOurIvs } = await import('#recording');
      await checkInput(path, MAX_RECORDING_BYTES);
      const profile = await chosenProfile(options);
      const profileFits = options.profileFits ?? sentByOurIvs(await traceBeside(path), profile);
      print(options, await analyzeFile(path, { profile, profileFits }), describe);
    });
}
