// What the signals of a transfer say, if the recording has all of them.
import type { Direction } from '#endpoints';
import { SIGNAL_NAMES } from '#msd';
import { contentOf } from '../msd-content';
import type { Signal } from '../track';
import type { TransferOutcome } from '../types';
import type { Circumstances } from './circumstances';
import { seconds, type Signals, times } from './signals';

const { PUSH, NEC, START, NACK, CRC_FAILED } = SIGNAL_NAMES;

/** An IVS that stops within this many seconds of an acknowledgement has heard it. */
const STOPS_WITHIN = 3;

/** A signal that did not come. */
export interface Awaited {
  /** For people, such as "an acknowledgement". */
  name: string;
  direction: Direction;
  /** When it was first called for. */
  since: number;
}

export interface Finding {
  outcome: TransferOutcome;
  /** What is in the recording. */
  heard: string;
  /** What follows for the devices. A doubt about the recording takes its place. */
  conclusion?: string;
  awaited?: Awaited;
}

/** How the MSD came. That it cannot be decoded matters more than any acknowledgement, so it comes first. */
function arrival(signals: Signals, msd: Signal, { profile }: Circumstances): string {
  const when = `${seconds(msd.end - signals.list[0].at)} after the first modem signal`;
  const error = signals
    .all('MSD')
    .map(({ hex }) => contentOf(hex).error)
    .find(Boolean);
  if (!error) return `An MSD passed its CRC ${when}`;
  const guess = profile.open.includes('msdBitOrder')
    ? ` The coding profile ${profile.name} only guesses the bit order of its bytes, which may be the cause.`
    : '';
  return `An MSD passed its CRC but cannot be decoded. ${error}${guess} It came ${when}`;
}

function withMsd(signals: Signals, msd: Signal, circumstances: Circumstances): Finding {
  const { sources, mixed } = circumstances;
  const arrived = arrival(signals, msd, circumstances);
  const [ack] = signals.all('ACK', 'HLACK').filter(({ at }) => at > msd.at);
  if (ack) {
    const overrun = signals.sentUntil - ack.at;
    // In a shared channel the downlink hides where the uplink stops.
    const late =
      !mixed && overrun > STOPS_WITHIN ? ` The IVS went on sending for ${seconds(overrun)} after that.` : '';
    return {
      outcome: 'acknowledged',
      heard: `${arrived}, and the PSAP acknowledged it with ${signals.acknowledgements}.${late}`,
      awaited:
        signals.count('HLACK') === 0
          ? { name: `an ${SIGNAL_NAMES.HLACK}`, direction: 'downlink', since: ack.at }
          : undefined,
    };
  }
  if (!sources.downlink)
    return { outcome: 'decoded', heard: `${arrived}. The recording has nothing of the downlink.` };

  const [nacks, starts] = (['NACK', 'START'] as const).map(
    (type) => signals.all(type).filter(({ at }) => at > msd.end).length,
  );
  const conclusion =
    nacks > 0
      ? `The PSAP sent ${NACK} ${times(nacks)} more and no acknowledgement: it had sync and did not decode the MSD.`
      : starts > 0
        ? `The PSAP kept sending ${START}: it found no uplink sync.`
        : 'After it, no acknowledgement came on the downlink.';
  return {
    outcome: 'not-acknowledged',
    heard: `${arrived}.`,
    conclusion,
    awaited: { name: 'an acknowledgement', direction: 'downlink', since: msd.end },
  };
}

/** Why the coding profile may be what fails the CRC, and the remedy; undefined if it cannot be. */
export function profileDoubt({ profile, profileFits }: Circumstances): string | undefined {
  if (profileFits || (profile.name !== 'builtin' && profile.confirmed)) return undefined;
  return profile.name === 'builtin'
    ? "the builtin coding profile decodes only our own simulator. Import the standard's tables (modem import-profile)"
    : `the coding profile ${profile.name} is not confirmed. Check it against this recording (modem check-profile)`;
}

function withSyncOnly(signals: Signals, sync: Signal, circumstances: Circumstances): Finding {
  const failures = signals.count('CRC_FAILED');
  const { acknowledgements } = signals;
  const psap = acknowledgements ? ` The PSAP did acknowledge it, with ${acknowledgements}.` : '';
  const awaited = { name: 'a good MSD', direction: 'uplink', since: sync.at } as const;
  const acknowledged = 'The PSAP heard the MSD better than the recording does, or it acknowledged a bad one.';
  if (failures === 0)
    return {
      outcome: 'cut-short',
      heard: `Uplink sync, but not one whole version of the MSD.${psap}`,
      conclusion: psap ? acknowledged : 'The signal stopped before one whole version was sent.',
      awaited,
    };

  const heard = `Uplink sync, then the ${CRC_FAILED} ${times(failures)} and never passed.${psap}`;
  const remedy = profileDoubt(circumstances);
  if (remedy) {
    const conclusion = `This is likely a profile mismatch, and shows no fault of the device: ${remedy}.`;
    return { outcome: 'profile-mismatch', heard, conclusion, awaited };
  }
  const conclusion = psap ? acknowledged : 'The signal is too distorted here, or the IVS codes it wrongly.';
  return { outcome: 'crc-failed', heard, conclusion, awaited };
}

function withoutSync(signals: Signals): Finding {
  const [nacks, starts, pushes] = [signals.count('NACK'), signals.all('START'), signals.all('PUSH')];
  const [{ at: began }] = signals.list;
  const answers = [nacks > 0 ? `${NACK} ${times(nacks)}` : '', signals.acknowledgements].filter(Boolean);
  if (answers.length > 0)
    return {
      outcome: 'uplink-missing',
      heard: `The PSAP sent ${answers.join(', then ')}, so it heard an MSD signal, but the recording has no uplink sync.`,
      awaited: { name: 'an uplink sync', direction: 'uplink', since: began },
    };
  if (starts.length > 0)
    return {
      outcome: 'no-sync',
      heard: `${START} sent ${times(starts.length)}, no uplink sync.`,
      conclusion: `The IVS did not answer, or ${START} did not reach it.`,
      awaited: { name: 'an uplink sync', direction: 'uplink', since: starts[0].at },
    };
  const tone = signals.all('NEC').at(-1);
  return {
    outcome: 'no-start',
    heard: `${tone ? `${NEC} sent` : `${PUSH} sent ${times(pushes.length)}`}, no ${START}.`,
    conclusion: 'The PSAP did not ask for the MSD.',
    awaited: { name: START, direction: 'downlink', since: tone?.end ?? began },
  };
}

export function findingOf(signals: Signals, circumstances: Circumstances): Finding {
  const [msd, sync] = [signals.all('MSD').at(0), signals.all('SYNC').at(0)];
  if (msd) return withMsd(signals, msd, circumstances);
  return sync ? withSyncOnly(signals, sync, circumstances) : withoutSync(signals);
}
