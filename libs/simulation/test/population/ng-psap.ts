// A PSAP over IMS and its operator, scripted apart from our simulator. Only the modem is the same.
import type { Action } from '#catalog';
import { type Dialling, type Leg, NOBODY, type Party, PSAP_ADDRESS, type Signal } from '#endpoints';
import { PsapModem } from '#modem';
import type { FarEnd, Worked } from './far-device';
import { Dialect, FOREIGN_INFO, headerOf, idIn, type Part, status } from './ng-dialect';
import type { NgPsapFault } from './ng-faults';

export function ngPsap(end: FarEnd<NgPsapFault>): Worked {
  const { network, test, dice, fault } = end;
  const { setup = {} } = test;
  const dialect = new Dialect(dice);
  const habits = {
    answerAfter: dice.pick([0.1, 2, dice.between(0, 25)]),
    operatorAfter: dice.pick([0, 1, dice.between(0, 20)]),
    respondAfter: dice.pick([0.05, 0.3, dice.between(0, 4)]),
    /** It fetches a new MSD by itself, as soon as the call is up. */
    asksAfter: dice.chance(0.15) ? dice.between(0, 2) : undefined,
    acksInResponse: dice.chance(0.3),
    checksMsd: dice.chance(0.7),
    toForeignInfo: dice.pick([469, 469, 200, 415, 501]),
    datatype: dice.pick(['eCall.MSD', 'eCall.MSD', 'EmergencyCallData.eCall.MSD']),
    /** Its own request overtakes its 200. */
    asksEarly: dice.chance(0.15),
    atInRef: dice.pick(['@', '@', '@', '%40']),
  };
  const calls = new Set<{ leg: () => Leg; asked: number }>();
  let [caller, refused] = ['', false];

  const ack = (ref: string, received = true): Part =>
    dialect.control(
      `<ack received="${dialect.truth(received && fault !== 'never received')}" ref="${fault === 'wrong ref' ? 'x' : ''}${ref.replace('@', habits.atInRef)}"/>`,
    );

  function ask(call: { leg: () => Leg; asked: number }, datatype = habits.datatype): void {
    if (datatype === habits.datatype) call.asked++;
    call.leg().info?.(dialect.info(dialect.control(`<request action="send-data" datatype="${datatype}"/>`)));
  }

  function hangUp(call: { leg: () => Leg; asked: number }): void {
    calls.delete(call);
    call.leg().hangUp();
  }

  function takeInfo(
    call: { leg: () => Leg; asked: number },
    { request, respond }: Signal & { type: 'info' },
  ): void {
    const id = idIn(request, 'MSD');
    const wasAsked = id !== undefined && call.asked > 0 && call.asked-- > 0;
    const acks =
      id && (wasAsked ? fault === 'acks an update' : fault !== 'ignores an unrequested MSD') ? [ack(id)] : [];
    const isOurs = headerOf(request, 'info-package').endsWith('MSD');
    end.after(habits.respondAfter, () => {
      if (habits.acksInResponse && isOurs) return respond({ ...dialect.write([], acks), status: 200 });
      respond(status(isOurs ? 200 : habits.toForeignInfo));
      for (const part of acks) call.leg().info?.(dialect.info(part));
      if (!isOurs && fault === 'hangs up on an INFO') call.leg().hangUp();
    });
  }

  function connect(leg: () => Leg, inBand: boolean): Party {
    const audio = end.newAudio();
    const call = { leg, asked: 0 };
    calls.add(call);
    let opensAt = inBand ? 22 : habits.operatorAfter;
    const modem: PsapModem = new PsapModem({
      onEvent({ type }) {
        if (type === 'MSD') modem.sendHlAck(0);
        if (type === 'IDLE') opensAt = Math.min(opensAt, audio.now + habits.operatorAfter);
      },
    });
    if (inBand && fault !== 'no modem') modem.requestMsd();
    if (habits.asksEarly && !inBand) end.after(0.05, () => ask(call));
    let asksAt = inBand ? undefined : habits.asksAfter;
    return {
      signal(signal) {
        if (signal.type === 'info') takeInfo(call, signal);
        if (signal.type === 'cleared') hangUp(call);
      },
      process: (input, output) =>
        audio.carry(input, output, (heard, out) => {
          if (asksAt !== undefined && audio.now > asksAt) {
            asksAt = undefined;
            ask(call);
          }
          if (audio.now < opensAt) return void (inBand && modem.process(heard, out));
          audio.open();
          if (fault !== 'dead microphone') audio.speak(out);
        }),
    };
  }

  return {
    work(action: Action): void {
      for (const call of calls) {
        if (action.do === 'request-msd') ask(call);
        if (action.do === 'request-unknown') ask(call, 'VEDS');
        if (action.do === 'send-foreign-info') call.leg().info?.(FOREIGN_INFO);
        if (action.do === 'clear-down') hangUp(call);
      }
      if (action.do !== 'call-back') return;
      const headers: [string, string][] = [
        ['Priority', 'PSAP-callback'],
        ['Recv-Info', dialect.package],
      ];
      const invite = dialect.write(fault === 'unmarked call-back' ? [] : headers, []);
      const leg: Leg = network.dial(
        { from: 'PSAP', caller: PSAP_ADDRESS, called: caller, service: 'callback', invite },
        connect(() => leg, false),
      );
    },
    incoming({ invite, caller: number }: Dialling, leg: Leg): Party {
      caller = number;
      const id = invite && !setup.legacyPsap ? idIn(invite, 'MSD') : undefined;
      const acks =
        id && fault !== 'no ack' ? [ack(id, setup.inviteMsd !== 'damaged' || !habits.checksMsd)] : [];
      if (setup.refuse && !refused) {
        refused = true;
        const reply = { ...dialect.write([], setup.bareRefusal ? [] : acks), status: setup.refuse };
        end.after(habits.respondAfter, () => leg.hangUp('busy', reply));
        return NOBODY;
      }
      const editSdp = (sdp: string): string =>
        fault === 'drops octet-align' ? sdp.replace('octet-align=1', 'max-red=0') : sdp;
      leg.ring();
      end.after(habits.answerAfter, () =>
        leg.answer({
          ...dialect.write(setup.legacyPsap ? [] : [['Recv-Info', dialect.package]], acks),
          editSdp,
        }),
      );
      return connect(() => leg, id === undefined);
    },
  };
}
