import type { Command } from 'commander';
import { signalName } from '#msd';
import type { Analysis, RecordedCall, RecordedDialog, RecordedEvent, RecordedMsd } from '#recording';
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

function describeMsd({ at, via, hex, bytes, fields, findings, error }: RecordedMsd): string {
  return [
    `MSD at ${seconds(at)}${via === 'sip' ? ', in SIP' : ''}: ${hex.slice(0, bytes === undefined ? undefined : 2 * bytes)}`,
    error && `  It cannot be decoded. ${error}`,
    columns(fields.map(({ label, text }) => [`  ${label}`, text])),
    ...findings.map(({ severity, message }) => `  ${severity}: ${message}`),
  ]
    .filter(Boolean)
    .join('\n');
}

function describeDialog({ callId, ngEcall, hops, course, codec }: RecordedDialog): string {
  return [
    `${ngEcall ? 'NG-eCall' : 'SIP call'} ${callId}, seen from ${hops.join(', and from ')}.`,
    codec ? `${course} Codec: ${codec}.` : course,
  ].join('\n');
}

const sipTimeline = ({ messages }: RecordedDialog): string =>
  columns([
    ['At', 'Direction', 'SIP message', 'Holds'],
    ...messages.map(({ at, direction, name, repeats, summary }) => [
      ...[seconds(at), direction],
      ...[repeats > 0 ? `${name} x ${repeats + 1}` : name, summary.join('; ')],
    ]),
  ]);

/** The attempts in SIP and in band, in order of time. */
function describeTransfers({ transfers, sip }: RecordedCall): string[] {
  const fromAnswer = sip?.blockedFromAnswerSeconds ?? null;
  const inBand = transfers.map(({ at, diagnosis, blockedSeconds, voiceAt }, index) => {
    const times = [
      `Modem signals blocked the line for ${seconds(blockedSeconds)}.`,
      index === 0 && fromAnswer !== null && `From the answer, it was blocked for ${seconds(fromAnswer)}.`,
      voiceAt !== null && `Both sides had spoken by ${seconds(voiceAt)}.`,
    ];
    return { at, diagnosis: `${diagnosis}\n${times.filter(Boolean).join(' ')}` };
  });
  return [...(sip?.transfers ?? []), ...inBand]
    .sort((a, b) => a.at - b.at)
    .map(({ at, diagnosis }) => `At ${seconds(at)}: ${diagnosis}`);
}

function describeCall(call: RecordedCall, events: RecordedEvent[], msds: RecordedMsd[]): string[] {
  const { sources, sip } = call;
  const places = `Uplink: ${sources.uplink ?? 'not found'}. Downlink: ${sources.downlink ?? 'not found'}.`;
  const hasAudio = events.length > 0 || (sip && (sources.uplink ?? sources.downlink));
  return [
    [sip && describeDialog(sip), hasAudio && places].filter(Boolean).join('\n'),
    ...describeTransfers(call),
    sip?.findings
      .map(({ at, severity, message }) => `At ${seconds(at)}, ${severity}: ${message}`)
      .join('\n') ?? '',
    sip ? sipTimeline(sip) : '',
    events.length > 0 ? timeline(events) : '',
    ...msds.map(describeMsd),
  ].filter(Boolean);
}

function byCall<Item extends { call: number }>(items: readonly Item[]): Item[][] {
  const lists: Item[][] = [];
  for (const item of items) (lists[item.call] ??= []).push(item);
  return lists;
}

function describe(analysis: Analysis): string {
  const { format, description, profile, notices, calls, diagnosis } = analysis;
  const [events, msds] = [byCall(analysis.events), byCall(analysis.msds)];
  const tried = calls.some(({ transfers, sip }) => transfers.length > 0 || sip?.transfers.length);
  return [
    [`${format}, ${description}, ${seconds(analysis.seconds)}. Coding profile ${profile}.`, ...notices].join(
      '\n',
    ),
    ...(tried ? [] : diagnosis.slice(0, 1)),
    ...calls.flatMap((call) => {
      const { id } = call.trace;
      const [first, ...rest] = describeCall(call, events[id] ?? [], msds[id] ?? []);
      return first ? [calls.length > 1 ? `Call ${id}. ${first}` : first, ...rest] : [];
    }),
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
    .description("explain a call's recording: SIP, modem signals, MSDs, blocked time and what went wrong")
    .argument('<file>', 'a WAV file, or a pcap or pcapng capture with SIP or RTP; it may be packed with gzip')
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
