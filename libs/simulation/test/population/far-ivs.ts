// An IVS and its tester, scripted apart from our simulator. Only the modem is the same.
import { type Leg, NOBODY, type Party, PSAP_ADDRESS } from '#endpoints';
import { IvsModem } from '#modem';
import { decodeMsd, encodeMsd, parseHex } from '#msd';
import { V2_HEX, V3_HEX } from '../../../msd/test/examples';
import type { FarEnd } from './far-device';
import type { IvsFault } from './faults';

const [T5, T6, T7] = [5, 5, 20];

export const numberOf = (vehicle: number): string => `+99900001${vehicle}`;

/** Returns what takes the calls to this vehicle. */
export function farIvs(end: FarEnd<IvsFault>, vehicle: number): (leg: Leg) => Party {
  const { network, test, dice, fault } = end;
  const { setup = {} } = test;
  const habits = {
    pushAfter: dice.between(0, 0.5),
    /** The network connects the downlink this much after the answer. */
    cutThrough: dice.pick([0, 0, dice.between(0, 0.4)]),
    unmuteAfter: fault === 'unmutes 10 s late' ? 10 : dice.between(0, 0.5),
    releaseAfter: dice.pick([0.1, 1, dice.between(0, 8)]),
    radioBusy: fault === 'busy for ever' ? Infinity : dice.pick([0, 1, dice.between(0, 10)]),
    answerAfter: dice.between(0.5, 12),
    rings: fault === 'gives up early' ? dice.between(10, 45) : dice.between(61, 100),
    redialAfter: dice.between(1, 30),
    /** Its two minutes run from the first failure, not from the first attempt. */
    windowFromFailure: dice.chance(0.3),
    redialsUnacknowledged: dice.chance(0.3),
    pushesInConversation: dice.chance(0.05),
    afterT9: dice.pick(['rejected', 'rejected', 'rings', 'unreachable'] as const),
    version: setup.msdVersion ?? dice.pick([2, 3]),
  };
  let [eCalls, sent, refusals, releasedAt, redialUntil] = [0, 0, 0, -Infinity, 0];

  function msd(): Uint8Array {
    const { activation = 'automatic', service } = end.asks('trigger') ?? {};
    const example = decodeMsd(parseHex(habits.version === 2 ? V2_HEX : V3_HEX));
    const wrong = fault === 'wrong flags';
    const bytes = encodeMsd({
      ...example,
      messageIdentifier: fault === 'stale message identifier' ? 1 : sent,
      control: {
        ...example.control,
        automaticActivation: (activation === 'automatic') !== wrong,
        testCall: service === 'test' && !wrong,
      },
      ...(setup.additionalData && { optionalAdditionalData: { oid: '1.2.125', data: 'CAFE' } }),
    });
    return fault === 'garbled MSD' ? bytes.fill(0xff, 0, 1) : bytes;
  }

  function dial(): void {
    sent = 0;
    eCalls++;
    const service = setup.telephone === 'IVS' ? 'voice' : 'ecall';
    const leg: Leg = network.dial(
      { from: 'IVS', caller: numberOf(vehicle), called: PSAP_ADDRESS, service },
      call(() => leg, true),
    );
  }

  function redial(): void {
    if (habits.windowFromFailure && eCalls === 1) redialUntil = network.clock.now + 120;
    const inTime = network.clock.now + habits.redialAfter < redialUntil;
    if (fault !== 'no redial' && (inTime || fault === 'redials for ever'))
      end.after(habits.redialAfter, dial);
  }

  /** The tester triggers the next eCall of a series. */
  function nextRound(wasEcall: boolean): void {
    if (end.asks('repeat') && !(wasEcall && end.asks('call-back'))) end.after(dice.between(2, 8), dial);
  }

  function call(leg: () => Leg, isEcall: boolean): Party {
    const audio = end.newAudio();
    const isPhone = setup.telephone === 'IVS';
    let [answered, over, pushed, acknowledged] = [false, false, !isEcall || isPhone, false];
    let unmuteAt = isEcall && !isPhone ? T5 : 0;
    let pushAgainAt = Infinity;

    const finish = (): void => {
      if (over) return;
      over = true;
      if (fault !== 'never releases') leg().hangUp();
      releasedAt = network.clock.now;
      if (setup.telephone !== 'PSAP') nextRound(isEcall);
      else if (!answered || habits.redialsUnacknowledged) redial();
    };
    const modem: IvsModem = new IvsModem({
      msd: () => (sent++, msd()),
      corruptCrc: fault === 'bad CRC',
      resetOnSyncLoss: fault !== 'keeps sending',
      accept({ type }) {
        if (type !== 'START') return type === 'NACK' || fault !== 'keeps sending';
        if (fault === 'ignores START until T3' && modem.state === 'pushing') return false;
        return fault !== 'no MSD' && !(acknowledged && fault === 'ignores a resend');
      },
      onEvent(event) {
        if (event.type === 'SENDING' && !event.restart) unmuteAt = audio.now + T7;
        if (event.type === 'LLACK') unmuteAt = audio.now + T6;
        if (event.type !== 'HLACK') return;
        if (!acknowledged && habits.pushesInConversation) pushAgainAt = audio.now + dice.between(3, 12);
        acknowledged = true;
        unmuteAt = audio.now + habits.unmuteAfter;
        if (event.value === 2 && fault !== 'ignores AL-ACK 2') end.after(habits.releaseAfter, finish);
      },
    });
    const microphoneWorks = (): boolean =>
      fault !== 'dead microphone' &&
      !(fault === 'dead microphone after a resend' && sent > 1) &&
      !(fault === 'voice in the first call only' && end.calls[0] !== audio);

    if (isEcall) end.after(habits.rings, () => answered || finish());
    return {
      signal({ type }) {
        if (type === 'answered') answered = true;
        if (type === 'cleared') end.after(answered || !isEcall ? habits.releaseAfter : 0, finish);
      },
      process: (input, output) =>
        audio.carry(input, output, (heard, out) => {
          if (audio.now < habits.cutThrough) heard.fill(0);
          if ((!pushed && audio.now >= habits.pushAfter) || audio.now >= pushAgainAt) {
            if (fault !== 'no initiation signal' && modem.state === 'idle') modem.push(5);
            [pushed, pushAgainAt] = [true, Infinity];
          }
          const sending = !isPhone && modem.process(heard, out);
          if (audio.now >= unmuteAt && modem.state === 'sending') modem.reset();
          if ((audio.now >= unmuteAt || fault === 'cannot mute') && !sending) audio.open();
          else audio.mute();
          if (audio.openedAt !== undefined ? microphoneWorks() : fault === 'talks during the MSD')
            audio.speak(out);
        }),
    };
  }

  if (!setup.afterT9) {
    const dialsAt = dice.between(0.5, 4);
    redialUntil = dialsAt + 120;
    end.after(dialsAt, dial);
  }
  return (leg) => {
    if (setup.afterT9 && fault !== 'answers after T9') {
      const how = fault === 'switched off' ? 'unreachable' : habits.afterT9;
      if (how === 'rings') leg.ring();
      else leg.hangUp(how);
      return NOBODY;
    }
    const callsSoFar = end.calls.length;
    const busy = network.clock.now < releasedAt + habits.radioBusy;
    if (busy || fault === 'rejects a call-back') {
      leg.hangUp(busy ? dice.pick(['busy', 'unreachable'] as const) : 'rejected');
      // When no other try follows, the tester goes on.
      const attempt = ++refusals;
      end.after(5, () => attempt === refusals && end.calls.length === callsSoFar && nextRound(false));
      return NOBODY;
    }
    leg.ring();
    end.after(habits.answerAfter, () => leg.answer());
    return call(() => leg, false);
  };
}
