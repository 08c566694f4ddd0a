import { type AnyStateMachine, assign, setup } from 'xstate';
import type { TimerName, TimerValues } from '#catalog';
import type { Faults } from '../faults/types';
import { delaysOf, reporting, type TimerState } from '../timers';

export type PsapEvent =
  | { type: 'REQUEST'; alAck: number }
  | { type: 'ANSWERED' | 'PUSH' | 'TONE_ENDED' | 'MSD' | 'ACKS_SENT' | 'CLEARED' | 'HANG_UP' };

/** What the statechart can do on its call. */
export interface PsapPorts {
  ring(): void;
  answer(): void;
  hangUp(): void;
  playTone(): void;
  requestMsd(): void;
  acknowledge(value: number): void;
  resetModem(): void;
  desk(type: 'ROUTED' | 'OPERATOR'): void;
  timer(name: TimerName, state: TimerState): void;
}

export interface PsapChart {
  timers: TimerValues;
  faults: Faults;
  mode: 'pull' | 'push' | 'no-modem';
  necTone: boolean;
  callBack: boolean;
  /** For how many seconds the operator tries to talk to the vehicle before the modem takes the call. */
  talkFirst: number;
}

interface Context {
  /** The value for the AL-ACK of the transfer under way. */
  alAck: number;
  /** The AL-ACK value of a request that waits for the line to be free. */
  pending: number | null;
  hasMsd: boolean;
  hasOperator: boolean;
}

/** One call at a PSAP of EN 16062. Only in states tagged `open` is the operator on the line. */
export function psapMachine(
  { timers, faults, mode, necTone, callBack, talkFirst }: PsapChart,
  ports: PsapPorts,
): AnyStateMachine {
  const timed = reporting((name, state) => ports.timer(name, state));
  const request = necTone && !faults.has('psap-no-nec-tone') ? 'tone' : 'requesting';
  const opening = { pull: request, push: 'listening', 'no-modem': 'routing' }[mode];
  // TS 26.267 7.1: an IVS may ask to be pulled at any time.
  const pushed = { guard: () => mode !== 'no-modem', target: 'requesting', actions: 'hold' } as const;

  return setup({
    types: { context: {} as Context, events: {} as PsapEvent },
    delays: {
      ...delaysOf(timers),
      answer: 200,
      hello: 1000,
      talkFirst: 1000 * talkFirst,
      routing: ({ context }) => (!context.hasMsd && faults.has('psap-slow-routing') ? 35_000 : 100),
      pickUp: faults.has('psap-slow-operator') ? 5000 : 0,
    },
    actions: { hold: assign({ alAck: 0 }) },
  }).createMachine({
    id: 'psap',
    context: { alAck: 0, pending: null, hasMsd: false, hasOperator: callBack },
    initial: callBack ? 'dialling' : 'ringing',
    on: {
      REQUEST: { guard: () => mode !== 'no-modem', actions: assign({ pending: ({ event }) => event.alAck }) },
      CLEARED: '.ended',
      HANG_UP: '.ended',
    },
    states: {
      dialling: { on: { ANSWERED: 'voice' } },
      ringing: {
        entry: () => ports.ring(),
        after: {
          answer: {
            guard: () => !faults.has('psap-no-answer'),
            target: talkFirst > 0 ? 'trying' : opening,
            actions: () => ports.answer(),
          },
        },
      },
      trying: {
        after: { talkFirst: opening },
        initial: 'speaking',
        states: { speaking: { tags: 'open', after: { hello: 'listening' } }, listening: {} },
      },
      listening: { ...timed('T4'), after: { T4: 'routing' }, on: { PUSH: request } },
      tone: { entry: () => ports.playTone(), on: { TONE_ENDED: 'requesting' } },
      requesting: {
        entry: [timed('T8').entry, () => ports.requestMsd()],
        exit: timed('T8').exit,
        after: { T8: { target: 'routing', actions: () => ports.resetModem() } },
        on: { MSD: { guard: () => !faults.has('psap-no-ack'), target: 'acknowledging' } },
      },
      acknowledging: {
        entry: [assign({ hasMsd: true }), ({ context }) => ports.acknowledge(context.alAck)],
        on: { ACKS_SENT: 'routing' },
      },
      routing: {
        always: { guard: ({ context }) => context.hasOperator, target: 'voice' },
        after: { routing: 'queued' },
        on: { PUSH: pushed },
      },
      queued: {
        entry: () => ports.desk('ROUTED'),
        on: { PUSH: pushed },
        after: {
          pickUp: { target: 'voice', actions: [assign({ hasOperator: true }), () => ports.desk('OPERATOR')] },
        },
      },
      voice: {
        tags: 'open',
        on: { PUSH: pushed },
        always: {
          guard: ({ context }) => context.pending !== null,
          target: 'requesting',
          actions: assign({ alAck: ({ context }) => context.pending ?? 0, pending: null }),
        },
      },
      ended: { type: 'final', entry: () => ports.hangUp() },
    },
  });
}
