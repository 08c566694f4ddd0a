import type { Role } from '#catalog';
import { Talker } from '../speech/talker';
import type { CallSetup } from '../trace/types';
import { type Leg, NOBODY, type Party, PSAP_ADDRESS, type Station } from './line';
import type { Network } from './network';

const PICK_UP_MS = 1000;

/** A person with a telephone and no modem. Also the desk of a third-party service. */
export class Telephone implements Station {
  /** `busy` lasts for one call: the handset is then put back. */
  mode: 'answers' | 'busy' | 'rings' | 'out-of-order' = 'answers';
  private readonly legs = new Set<Leg>();

  /** @param talkSeconds How long the person stays on a call that they answered. */
  constructor(
    private readonly network: Network,
    private readonly talkSeconds = Infinity,
  ) {}

  dial(from: Role, caller: string): void {
    const leg: Leg = this.network.dial(
      { from, caller, called: PSAP_ADDRESS, service: 'voice' },
      this.party(from, () => leg),
    );
    this.legs.add(leg);
  }

  incoming(_setup: CallSetup, leg: Leg): Party {
    if (this.mode === 'out-of-order') {
      leg.hangUp('failure');
      return NOBODY;
    }
    if (this.mode === 'busy') {
      this.mode = 'answers';
      leg.hangUp('busy');
      return NOBODY;
    }
    this.legs.add(leg);
    leg.ring();
    if (this.mode === 'answers') {
      const { clock } = this.network;
      clock.setTimeout(() => leg.answer(), PICK_UP_MS);
      if (this.talkSeconds < Infinity)
        clock.setTimeout(() => this.release(leg), PICK_UP_MS + 1000 * this.talkSeconds);
    }
    return this.party('PSAP', () => leg);
  }

  hangUp(): void {
    for (const leg of this.legs) this.release(leg);
  }

  private release(leg: Leg): void {
    this.legs.delete(leg);
    leg.hangUp();
  }

  private party(side: Role, leg: () => Leg): Party {
    const talker = new Talker(side, this.network.nextSeed());
    return {
      signal: ({ type }) => {
        if (type === 'cleared') this.release(leg());
      },
      process: (input, output) => {
        leg().play(input);
        talker.speak(output, true);
      },
    };
  }
}
