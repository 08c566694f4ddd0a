// An IVS over IMS and its tester, scripted apart from our simulator. Only the modem and the MSD's codec are the same.
import type { Action } from '#catalog';
import { type Dialling, type Leg, NOBODY, type Party, PSAP_ADDRESS, type Signal } from '#endpoints';
import { IvsModem } from '#modem';
import { decodeMsd, encodeMsd, parseHex, toHex } from '#msd';
import { V2_HEX, V3_HEX } from '../../../msd/test/examples';
import type { FarEnd, Worked } from './far-device';
import { numberOf } from './far-ivs';
import { Dialect, FOREIGN_INFO, headerOf, idIn, status } from './ng-dialect';
import type { NgIvsFault } from './ng-faults';

export function ngIvs(end: FarEnd<NgIvsFault>, vehicle: number): Worked {
  const { network, test, dice, fault } = end;
  const { setup = {} } = test;
  const dialect = new Dialect(dice);
  const habits = {
    version: setup.msdVersion ?? dice.pick([2, 3]),
    respondAfter: dice.pick([0.05, 0.3, dice.between(0, 4)]),
    /** It waits for a new position first. */
    updateAfter: dice.pick([0, 0.5, dice.between(0, 12)]),
    releaseAfter: dice.pick([0.1, 1, dice.between(0, 8)]),
    answerAfter: dice.between(0.5, 12),
    redialAfter: dice.between(1, 30),
    toForeignInfo: dice.pick([469, 469, 200, 415, 501]),
    capabilities: dice.chance(0.5),
    testUrn: dice.chance(0.5),
    // RFC 8147 leaves each of these open.
    countsMsds: dice.chance(0.8),
    modemAfterFalse: dice.chance(0.5),
    redialsAfterAck: dice.chance(0.1),
    redialsOverIms: dice.chance(0.9),
    /** It says that it has a request before it meets or refuses it. */
    acksRequests: dice.chance(0.25),
    msdBeforeResponse: dice.chance(0.2),
    oneContentId: dice.chance(0.25),
    withholdsNumberOnRedial: dice.chance(0.2),
  };
  const announce = (): [string, string][] => [
    ['Recv-Info', dialect.package],
    ['Accept', 'application/sdp, application/EmergencyCallData.Control+xml'],
  ];
  const { activation = 'automatic', service } = end.asks('trigger') ?? {};
  let sent = 0;
  let current: Leg | undefined;

  function msd(): Uint8Array {
    const example = decodeMsd(parseHex(habits.version === 2 ? V2_HEX : V3_HEX));
    const wrong = fault === 'wrong flags';
    const bytes = encodeMsd({
      ...example,
      messageIdentifier: habits.countsMsds ? ++sent : 1,
      control: {
        ...example.control,
        automaticActivation: (activation === 'automatic') !== wrong,
        testCall: service === 'test' && !wrong,
      },
      ...(setup.additionalData && { optionalAdditionalData: { oid: '1.2.125', data: 'CAFE' } }),
    });
    if (fault === 'MSD as hex') return Buffer.from(toHex(bytes));
    return fault === 'MSD cut at a zero' ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  }

  const newId = (): string => (habits.oneContentId ? 'msd@far.example' : dialect.newId());
  const sendMsd = (leg = current): void => leg?.info?.(dialect.info({ id: newId(), msd: msd() }));

  function dial(caller = numberOf(vehicle)): void {
    sent = 0;
    const id = newId();
    const bytes = setup.inviteMsd === 'damaged' ? Uint8Array.of(9, 9, 0, 9) : msd();
    const offers = dialect.control(
      '<capabilities><request action="send-data" supported-values="eCall.MSD"/></capabilities>',
    );
    const parts =
      setup.inviteMsd === 'none' || fault === 'no MSD'
        ? []
        : [{ id, msd: bytes }, ...(habits.capabilities ? [offers] : [])];
    const kind = fault !== 'wrong URN' ? activation : activation === 'manual' ? 'automatic' : 'manual';
    const testUri = habits.testUrn ? 'urn:service:test.sos.ecall' : undefined;
    const uri = service === 'test' && fault !== 'wrong URN' ? testUri : `urn:service:sos.ecall.${kind}`;
    const invite = { ...dialect.write(announce(), parts), uri, octetAligned: setup.octetAligned };
    const leg: Leg = network.dial(
      { from: 'IVS', caller, called: PSAP_ADDRESS, service: 'ecall', invite },
      call(() => leg, id),
    );
    current = leg;
  }

  function takeInfo(leg: Leg, { request, respond }: Signal & { type: 'info' }): void {
    const isOurs = headerOf(request, 'info-package').endsWith('MSD');
    const obeys = request.body.includes('<request') && fault !== 'ignores requests';
    const wantsMsd = obeys && request.body.includes('"eCall.MSD"');
    const ack = (inner: string): void =>
      leg.info?.(dialect.info(dialect.control(`<ack ref="${idIn(request, 'Control')}">${inner}</ack>`)));
    if (obeys && habits.acksRequests) ack('');
    if (wantsMsd && habits.msdBeforeResponse) sendMsd(leg);
    end.after(habits.respondAfter, () => {
      respond(status(isOurs ? 200 : habits.toForeignInfo));
      if (!isOurs && fault === 'hangs up on an INFO') leg.hangUp();
      if (wantsMsd && !habits.msdBeforeResponse) end.after(habits.updateAfter, () => sendMsd(leg));
      if (obeys && !wantsMsd)
        ack(
          `<actionResult action="send-data" success="${dialect.truth(false)}" reason="unable" details="no &amp; no"/>`,
        );
    });
  }

  function call(leg: () => Leg, msdId?: string): Party {
    const audio = end.newAudio();
    let [answered, mutedUntil] = [false, 0];
    const modem: IvsModem = new IvsModem({
      msd: () => ((sent = 0), msd()),
      accept: () => fault !== 'no modem',
      onEvent: ({ type }) =>
        void (mutedUntil = type === 'HLACK' ? audio.now : type === 'SENDING' ? audio.now + 20 : mutedUntil),
    });
    return {
      signal(signal) {
        if (signal.type === 'info') return takeInfo(leg(), signal);
        if (signal.type === 'ringing') return;
        const [, received] =
          new RegExp(`ref="${msdId}" received="(\\w+)"`).exec(signal.reply?.body ?? '') ?? [];
        if (signal.type === 'answered') {
          answered = true;
          if (fault === 'hangs up') end.after(dice.between(1, 25), () => leg().hangUp());
          const needsModem =
            !received || fault === 'ignores the ack' || (received === 'false' && habits.modemAfterFalse);
          if (!needsModem || fault === 'no modem' || fault === 'no MSD') return;
          modem.push(5);
          mutedUntil = 5;
        } else {
          end.after(habits.releaseAfter, () => leg().hangUp());
          if (!answered && msdId && (received ? habits.redialsAfterAck : habits.redialsOverIms))
            end.after(habits.redialAfter, () =>
              dial(habits.withholdsNumberOnRedial ? 'anonymous' : undefined),
            );
        }
      },
      process: (input, output) =>
        audio.carry(input, output, (heard, out) => {
          const sending = mutedUntil > 0 && modem.process(heard, out);
          if (sending || audio.now < mutedUntil) return audio.mute();
          audio.open();
          if (fault !== 'dead microphone') audio.speak(out);
        }),
    };
  }

  return {
    work(action: Action): void {
      if (action.do === 'trigger') dial();
      if (action.do === 'send-msd') sendMsd();
      if (action.do === 'send-foreign-info') current?.info?.(FOREIGN_INFO);
    },
    incoming(_: Dialling, leg: Leg): Party {
      if (fault === 'rejects a call-back') return (leg.hangUp('rejected'), NOBODY);
      leg.ring();
      end.after(habits.answerAfter, () => leg.answer(dialect.write(announce(), [])));
      current = leg;
      return call(() => leg);
    },
  };
}
