import type { CodingProfile } from '#modem';
import type { Sides } from './directions';
import type { Signal } from './track';
import type { TransferOutcome } from './types';

export interface Circumstances extends Pick<Sides, 'sources' | 'mixed'> {
  profile: CodingProfile;
  /** Some MSD of the call passed its CRC, so the coding profile fits. */
  profileFits: boolean;
  /** When the recording of the call ends. */
  end: number;
}

type Verdict = [TransferOutcome, string];

/** An IVS that stops within this many seconds of an acknowledgement has heard it. */
const STOPS_WITHIN = 3;
/** A transfer that lasts until this close to the end may have gone on. */
const AT_THE_END = 0.5;

const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);
const seconds = (value: number): string => `${value.toFixed(1)} s`;

/** The signals of one transfer. */
class Signals {
  constructor(readonly list: readonly Signal[]) {}

  all(...types: Signal['type'][]): Signal[] {
    return this.list.filter(({ type }) => types.includes(type));
  }

  count(type: Signal['type']): number {
    return this.all(type).length;
  }

  /** Such as "5 LL-ACKs and HL-ACK 2"; empty without any. */
  get acknowledgements(): string {
    const links = this.count('ACK');
    const values = new Set(this.list.flatMap((signal) => (signal.type === 'HLACK' ? signal.value : [])));
    const parts = [...values].map((value) => `HL-ACK ${value}${value === 2 ? ' (clear-down)' : ''}`);
    return [...(links > 0 ? [links === 1 ? '1 LL-ACK' : `${links} LL-ACKs`] : []), ...parts].join(' and ');
  }
}

function withMsd(signals: Signals, msd: Signal, { sources, mixed }: Circumstances): Verdict {
  const arrived = `An MSD passed its CRC ${seconds(msd.end - signals.list[0].at)} after the first modem signal`;
  const [ack] = signals.all('ACK', 'HLACK').filter(({ at }) => at > msd.at);
  if (ack) {
    const overrun = Math.max(...signals.all('MSD', 'TRANSMISSION').map(({ end }) => end)) - ack.at;
    // In a shared channel the downlink hides where the uplink stops.
    const late =
      !mixed && overrun > STOPS_WITHIN ? ` The IVS went on sending for ${seconds(overrun)} after that.` : '';
    return [
      'acknowledged',
      `${arrived}, and the PSAP acknowledged it with ${signals.acknowledgements}.${late}`,
    ];
  }
  if (!sources.downlink) return ['decoded', `${arrived}. The recording has nothing of the downlink.`];
  const nacks = signals.all('NACK').filter(({ at }) => at > msd.end).length;
  const starts = signals.all('START').filter(({ at }) => at > msd.end).length;
  if (nacks > 0)
    return [
      'not-acknowledged',
      `${arrived}, but the PSAP sent NACK ${times(nacks)} more and no acknowledgement: it had sync and did not decode the MSD.`,
    ];
  if (starts > 0)
    return ['not-acknowledged', `${arrived}, but the PSAP kept sending START: it found no uplink sync.`];
  return [
    'not-acknowledged',
    `${arrived}, but no acknowledgement ${mixed ? 'was heard' : 'came on the downlink'}.`,
  ];
}

function withSyncOnly(signals: Signals, { profile, profileFits, mixed, sources }: Circumstances): Verdict {
  const failures = signals.count('CRC_FAILED');
  const { acknowledgements } = signals;
  const psap = acknowledgements ? ` The PSAP did acknowledge it, with ${acknowledgements}.` : '';
  if (failures === 0)
    return ['cut-short', `Uplink sync, but the signal stopped before one whole version of the MSD.${psap}`];

  const failed = `Uplink sync, then the CRC failed ${times(failures)} and never passed.${psap}`;
  const overlap =
    mixed && sources.downlink ? ' Both directions share one channel, which can also spoil an MSD.' : '';
  if (profileFits || (profile.name !== 'builtin' && profile.confirmed))
    return [
      'crc-failed',
      `${failed} The signal is too distorted here, or the IVS codes it wrongly.${overlap}`,
    ];
  const remedy =
    profile.name === 'builtin'
      ? "the builtin coding profile decodes only our own simulator. Import the standard's tables (modem import-profile)"
      : `the coding profile ${profile.name} is not confirmed. Check it against this recording (modem check-profile)`;
  return [
    'profile-mismatch',
    `${failed} This is likely a profile mismatch, and shows no fault of the device: ${remedy}.${overlap}`,
  ];
}

function withoutSync(signals: Signals, { sources }: Circumstances): Verdict {
  const [starts, nacks, pushes] = [signals.count('START'), signals.count('NACK'), signals.count('PUSH')];
  const answers = [nacks > 0 ? `NACK ${times(nacks)}` : '', signals.acknowledgements]
    .filter(Boolean)
    .join(', then ');
  if (answers)
    return [
      'uplink-missing',
      `The PSAP sent ${answers}, so it heard an MSD signal, but the recording has no uplink sync.`,
    ];
  if (starts > 0) {
    const cause = sources.uplink
      ? 'The IVS did not answer, or START did not reach it.'
      : 'The IVS did not answer, or the recording lacks the uplink.';
    return ['no-sync', `START sent ${times(starts)}, no uplink sync. ${cause}`];
  }
  if (pushes === 0)
    return ['no-start', 'The tone that disables echo cancellers was sent, but no START followed.'];
  const cause = sources.downlink
    ? 'The PSAP did not ask for the MSD.'
    : 'The PSAP did not ask for the MSD, or the recording lacks the downlink.';
  return ['no-start', `PUSH sent ${times(pushes)}, no START. ${cause}`];
}

/** Says how far a transfer got, from its signals alone. */
export function diagnose(
  list: readonly Signal[],
  end: number,
  circumstances: Circumstances,
): { outcome: TransferOutcome; diagnosis: string } {
  const signals = new Signals(list);
  const [msd] = signals.all('MSD');
  const syncs = signals.count('SYNC');
  const [outcome, finding] = msd
    ? withMsd(signals, msd, circumstances)
    : (syncs > 0 ? withSyncOnly : withoutSync)(signals, circumstances);
  const unfinished = !['acknowledged', 'decoded'].includes(outcome) && circumstances.end - end < AT_THE_END;
  const diagnosis = [
    finding,
    syncs > 1 &&
      !(circumstances.mixed && circumstances.sources.downlink) &&
      `The IVS started its transmission ${times(syncs)}.`,
    unfinished && 'The recording ends here.',
  ];
  return { outcome, diagnosis: diagnosis.filter(Boolean).join(' ') };
}
