import type { TestDescription, TestSetup, TimerValues } from '#catalog';
import {
  type ImsIvsOptions,
  type ImsPsapOptions,
  Ivs,
  type Network,
  Psap,
  PSAP_ADDRESS,
  Telephone,
  THIRD_PARTY_ADDRESS,
} from '#endpoints';
import type { Forms } from '../kit';

/** A pull PSAP has begun by then, however slow its line. One that waits for the signal still gets it within T4. */
const LATE_INITIATION_SECONDS = 3;
/** A PSAP that does not wait for the signal has begun to send by then. */
const AWAITED_INITIATION_SECONDS = 2.5;
/** What the signal and the answer to it need of T4 and T5. */
const HANDSHAKE_SECONDS = 2.5;
/** An IVS that cannot mute is heard once its initiation signal is over, if START has not yet set its modem off. */
const TALK_FIRST_SECONDS = 2.6;
/** What three STARTs need of T5 on a slow line. */
const REQUEST_SECONDS = 2.4;

/** The stations on our side of a test, set to its pre-test conditions. A real device's side has none. */
export interface TestBed {
  vehicles: Ivs[];
  psap?: Psap;
  /** In place of the IVS or of the PSAP. */
  telephone?: Telephone;
  thirdParty?: Telephone;
}

/** A side that is left out knows nothing of NG-eCall. */
export interface ImsSettings {
  ivs?: ImsIvsOptions;
  psap?: ImsPsapOptions;
}

function commonMsdVersion({ ivs, psap }: Forms): 2 | 3 | undefined {
  return ([3, 2] as const).find((v) => ivs[`IVS_MSDv${v}`] === 'Y' && psap[`PSAP_MSDv${v}`] === 'Y');
}

function initiationDelay({ lateInitiation, psapMode }: TestSetup, { T4, T5 }: TimerValues): number {
  if (!lateInitiation) return 0;
  if (psapMode !== 'push') return Math.min(LATE_INITIATION_SECONDS, Math.max(1, Math.min(T4, T5) - 2));
  return Math.max(0, Math.min(AWAITED_INITIATION_SECONDS, T4 - HANDSHAKE_SECONDS, T5 - HANDSHAKE_SECONDS));
}

function talkFirst({ steps }: TestDescription, { T5 }: TimerValues): number {
  const mutesIvs = steps.some(({ expects }) =>
    expects?.some((what) => what.see === 'muted' && what.side === 'IVS'),
  );
  return mutesIvs ? Math.max(0, Math.min(TALK_FIRST_SECONDS, T5 - REQUEST_SECONDS)) : 0;
}

export function buildTestBed(
  network: Network,
  test: TestDescription,
  forms: Forms,
  lines: number,
  ims: ImsSettings = {},
): TestBed {
  const { setup = {} } = test;
  const { simulated, timers } = network.trace;
  const bed: TestBed = { vehicles: [] };

  if (setup.telephone && simulated.includes(setup.telephone)) {
    bed.telephone = new Telephone(network, timers.T5 + 2);
    if (test.steps.some(({ action }) => action?.do === 'let-ring')) bed.telephone.mode = 'rings';
    if (setup.telephone === 'PSAP') network.attach(PSAP_ADDRESS, bed.telephone);
  }
  if (simulated.includes('PSAP') && setup.telephone !== 'PSAP') {
    bed.psap = new Psap(network, {
      ifs: forms.psap,
      mode: setup.noModem ? 'no-modem' : setup.psapMode,
      necTone: setup.necTone,
      talkFirst: talkFirst(test, timers),
      ims: ims.psap,
    });
  }
  if (setup.thirdParty) {
    bed.thirdParty = new Telephone(network);
    if (setup.thirdParty === 'failed') bed.thirdParty.mode = 'out-of-order';
    network.attach(THIRD_PARTY_ADDRESS, bed.thirdParty);
  }
  if (simulated.includes('IVS') && setup.telephone !== 'IVS') {
    for (let vehicle = 1; vehicle <= lines; vehicle++) {
      const ivs = new Ivs(network, {
        ifs: forms.ivs,
        vehicle,
        msdVersion: setup.msdVersion ?? commonMsdVersion(forms),
        additionalData: setup.additionalData,
        ecallOnly: setup.ecallOnly,
        initiationDelay: initiationDelay(setup, timers),
        ims: ims.ivs,
      });
      if (!setup.ecallOnly) ivs.powerOn();
      bed.vehicles.push(ivs);
    }
  }
  return bed;
}
