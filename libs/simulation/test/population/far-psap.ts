// A PSAP and its operators, scripted apart from our simulator. Only the modem is the same.
import type { Action } from '#catalog';
import { type CallSetup, type Leg, NOBODY, type Party, PSAP_ADDRESS } from '#endpoints';
import { NecTone, PsapModem } from '#modem';
import { atLevel, recording, ringBack } from '../../../endpoints/test/sounds';
import type { FarEnd } from './far-device';
import type { PsapFault } from './faults';
import { play } from './surroundings';

const [T4, T8] = [5, 20];

/** Each `yield` is a frame. */
type Script = Generator<void, void>;

function drawHabits({ test, dice, fault, around }: FarEnd<PsapFault>) {
  const { setup = {} } = test;
  const greeting = dice.chance(0.2) ? dice.between(0.8, 2) : 0;
  const [linkAcks, hlAcks] = dice.pick([
    [0, 5],
    [0, 8],
    [2, 5],
    [4, 5],
    [5, 3],
    [5, 5],
    [10, 5],
  ]);
  const queues = test.kpi !== 5 && dice.chance(0.25);
  const sounds = {
    silence: () => undefined,
    'ring-back': () => atLevel(ringBack(dice, 8), 2000),
    music: () => (around.music.length > 0 ? recording(dice.pick(around.music)) : undefined),
    announcement: () => around.voice,
  };
  // A line cannot tell what a PSAP plays from what its operator says, so that is a fault of its own.
  const recorded = fault === 'dead microphone behind a recording';
  const plain = fault?.startsWith('dead microphone') || fault === 'routes after 35 s';
  const kinds = (['silence', 'ring-back', 'music', 'announcement'] as const).slice(
    recorded ? 2 : 0,
    plain && !recorded ? 2 : 4,
  );
  return {
    answerAfter: dice.pick([0.2, 2, dice.between(0, 25)]),
    greeting,
    startAfter: greeting ? 0.1 : dice.pick([0, dice.between(0, 0.5), dice.between(0, 1.6)]),
    waits:
      (setup.psapMode === 'push' && fault !== 'always pulls') || fault === 'waits for the initiation signal',
    tone: fault !== 'no tone' && (setup.necTone ?? dice.chance(0.1)),
    linkAcks: fault === 'no AL-ACK' ? 5 : linkAcks,
    hlAcks,
    alAckAfter: linkAcks >= 5 && test.kpi !== 5 ? dice.between(0, 4) : 0,
    queue:
      fault === 'routes after 35 s'
        ? 30
        : queues || recorded
          ? dice.between(2, setup.telephone ? 20 : 60)
          : dice.between(0.1, 0.5),
    onHold: queues || recorded ? sounds[dice.pick(kinds)]() : undefined,
    operators: dice.pick([1, 2]),
  };
}

/** Returns what takes the calls. */
export function farPsap(end: FarEnd<PsapFault>): (setup: CallSetup, leg: Leg) => Party {
  const { network, test, dice, fault } = end;
  const habits = drawHabits(end);
  const stimuli = test.steps.flatMap(({ side, action }) => (side === 'PSAP' && action ? [action] : []));
  let [callsUp, talking, attempts] = [0, 0, 0];

  function call(leg: () => Leg, caller: string, todo: Action[], isEcall: boolean): Party {
    const audio = end.newAudio();
    let [pushed, transfers, over, hasOperator] = [false, 0, false, false];
    let received: boolean;
    let out: Int16Array;
    const modem = new PsapModem({
      ...habits,
      acknowledge: fault !== 'no acknowledgement',
      onEvent({ type }) {
        if (type === 'PUSH') pushed = true;
        if (type === 'MSD') received = fault !== 'no acknowledgement';
      },
    });

    function* wait(seconds: number, done = (): boolean => false, sound?: Int16Array): Script {
      for (const until = audio.now + seconds; audio.now < until && !done(); yield)
        if (sound) play(out, sound, audio.now + 1);
    }

    function* transfer(alAck: number): Script {
      audio.mute();
      received = false;
      transfers++;
      if (fault !== 'no START') modem.requestMsd();
      const sendsAlAck = fault !== 'no AL-ACK';
      if (sendsAlAck && habits.alAckAfter === 0) modem.sendHlAck(alAck);
      yield* wait(T8, () => received);
      if (!received) return modem.reset();
      yield* wait(habits.alAckAfter);
      if (sendsAlAck && habits.alAckAfter > 0) modem.sendHlAck(alAck);
      yield* wait(Infinity, () => !modem.transmitting);
    }

    function* opening(): Script {
      yield* wait(habits.greeting, undefined, end.around.voice);
      if (habits.waits) yield* wait(T4 - habits.greeting, () => pushed);
      if (habits.waits && !pushed) return;
      yield* wait(habits.startAfter);
      for (const tone = new NecTone(); habits.tone && tone.write(out);) yield;
      if (fault !== 'no START') yield* transfer(0);
    }

    function* script(): Script {
      if (isEcall && test.setup?.telephone !== 'PSAP') {
        yield* opening();
        yield* wait(habits.queue, undefined, habits.onHold);
      }
      yield* wait(Infinity, () => talking < habits.operators, habits.onHold);
      talking++;
      hasOperator = true;
      for (const [i, action] of todo.entries()) {
        audio.open();
        if (action.do !== 'request-msd' && action.do !== 'clear-down') continue;
        yield* wait(dice.between(9, 16));
        if (action.do === 'request-msd') yield* transfer(action.thenClearDown ? 2 : 0);
        else return end.after(0, () => finish(todo.slice(i + 1)));
      }
      audio.open();
    }

    function finish(rest: Action[] = []): void {
      if (over) return;
      over = true;
      callsUp--;
      if (hasOperator) talking--;
      leg().hangUp();
      if (rest[0]?.do === 'call-back') end.after(dice.between(1, 15), () => callBack(caller, rest));
    }

    const running = script();
    const microphoneWorks = (): boolean =>
      fault === 'dead microphone after a resend'
        ? transfers < (isEcall ? 2 : 1)
        : !fault?.startsWith('dead microphone');
    callsUp++;
    return {
      signal: ({ type }) => type === 'cleared' && finish(),
      process: (input, output) =>
        audio.carry(input, output, (heard, frame) => {
          out = frame;
          running.next();
          modem.process(heard, out);
          if (audio.openedAt !== undefined ? microphoneWorks() : fault === 'talks during the MSD')
            audio.speak(out);
        }),
    };
  }

  function callBack(number: string, todo: Action[]): void {
    const leg: Leg = network.dial(
      { from: 'PSAP', caller: PSAP_ADDRESS, called: number, service: 'callback' },
      call(() => leg, number, todo, false),
    );
  }

  return ({ caller }, leg) => {
    const offHook = end.asks('go-busy') && (attempts++ === 0 || dice.chance(0.5));
    if (offHook || (fault === 'one call only' && callsUp > 0)) {
      leg.hangUp('busy');
      return NOBODY;
    }
    leg.ring();
    if (end.asks('let-ring')) return NOBODY;
    end.after(habits.answerAfter, () => leg.answer());
    const isTelephone = test.setup?.telephone === 'PSAP';
    return call(() => leg, caller, isTelephone ? [{ do: 'clear-down', by: 'network' }] : stimuli, true);
  };
}
