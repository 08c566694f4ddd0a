import { isIP } from 'node:net';
import {
  type CatalogDocument,
  fullIfs,
  type IfsAnswers,
  kitAnswers,
  type Role,
  type TimerValues,
  timersWith,
} from '#catalog';
import { type AckCounts, acksWith, faultIn, type FaultName, FAULTS, IMS_FAULTS } from '#endpoints';
import { InputError } from '#errors';
import type { CodingProfile } from '#modem';
import { kitOf } from '#simulation';
import {
  checkOwnFaults,
  formatHostPort,
  parseListenAddress,
  parsePortRange,
  prepareForRealTime,
  Switchboard,
} from '#sip';
import { chosenCatalog } from '../../catalog-option';
import { readIfsFile } from '../../ifs-file';
import { progress } from '../../output';
import { chosenProfile } from '../../profile-option';
import type { PsapOptions, SimOptions } from './options';

const CODECS = { pcma: 'PCMA', pcmu: 'PCMU', amr: 'AMR' } as const;

export interface Settings {
  catalog: CatalogDocument;
  /** The catalogue's simulators call over IMS. */
  overIms: boolean;
  /** Under the catalogue's ids. */
  answers: IfsAnswers;
  /** The same, under the names of the simulator's switches. */
  ifs: IfsAnswers;
  faults: FaultName[];
  timers: TimerValues;
  acks: AckCounts;
  profile: CodingProfile;
  seed: number;
  audio: boolean;
  number?: string;
}

export async function settingsFor(
  role: Role,
  options: SimOptions & Pick<PsapOptions, 'linkAcks' | 'alAcks'>,
): Promise<Settings> {
  const { ifs, fault = [], timer, seed, out, number } = options;
  const catalog = await chosenCatalog({ catalog: options.catalog ?? (options.ng ? 'ng-ecall' : undefined) });
  const overIms = kitOf(catalog)?.overIms ?? false;
  if (options.ng && !overIms)
    throw new InputError(`--ng needs a catalogue for NG-eCall, and ${catalog.version} is not one.`);
  // A PSAP that plays no test takes both kinds of call.
  const known =
    role === 'PSAP' && !options.test
      ? [...FAULTS, ...IMS_FAULTS.filter(({ name }) => !FAULTS.some((of) => of.name === name))]
      : overIms
        ? IMS_FAULTS
        : FAULTS;
  const faults = fault.map((name) => faultIn(known, name));
  checkOwnFaults(faults, role);
  if (number !== undefined && !/^\+?[\w\s().-]{1,40}$/.test(number))
    throw new InputError('--number takes a telephone number or a plain name.');
  const answers =
    ifs === undefined ? fullIfs(catalog, role) : (await readIfsFile(ifs, catalog, role)).answers;
  return {
    ...{ catalog, overIms, answers },
    ifs: kitAnswers(catalog, role, answers),
    timers: timersWith(timer, catalog.timers),
    acks: acksWith({ link: options.linkAcks, application: options.alAcks }),
    profile: await chosenProfile(options),
    audio: out !== undefined,
    ...{ faults, seed, number },
  };
}

/** Opens the line, registers, runs `work`, and hangs up whatever happens. */
export async function onLine(
  options: SimOptions,
  work: (board: Switchboard, announce: () => void) => Promise<void>,
): Promise<void> {
  const { trunk, authUser, register, codec, rtpPorts, publicHost } = options;
  if (publicHost !== undefined && !isIP(publicHost))
    throw new InputError('--public-host takes an IP address.');
  const board = await Switchboard.open({
    listen: parseListenAddress(options.listen),
    publicHost,
    rtpPorts: rtpPorts === undefined ? undefined : parsePortRange(rtpPorts),
    peers: options.peer,
    proxy: options.proxy,
    trunk: trunk ? { uri: trunk, password: process.env.ECALL_SIP_PASSWORD, authUser, register } : undefined,
    codecs: codec && [CODECS[codec]],
    jitterMs: options.jitter,
    onNotice: progress,
  });
  // Closing the desks ends `work`, which still has its files to write.
  let registered = false;
  const stop = (): void => void board.close().then(() => registered || process.exit());
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, stop);
  try {
    prepareForRealTime();
    await board.agent.register();
    registered = true;
    await work(board, () =>
      progress(`Listening on sip:${formatHostPort(board.agent.address)}, UDP and TCP.`),
    );
  } finally {
    await board.close();
  }
}
