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
}

interface Context {
  /** The value for the AL-ACK of the transfer under way. */
  alAck: number;
  /** The AL-ACK value of a request that waits for the line to be free. */
  pending: number | null;
  hasMsd: boolean;
  hasOperator: boolean;
}

/** One call at a PSAP of EN 16062. Only in `voice` is the operator on the line. */
export function psapMachine(
  { timers, faults, mode, necTone, callBack }: PsapChart,
  ports: PsapPorts,
): AnyStateMachine {
  const timed = reporting((name, state) => ports.timer(name, state));
  const request = necTone && !faults.has('psap-no-nec-tone') ? 'tone' : 'requesting';
  const opening = { pull: request, push: 'listening', 'no-modem': 'routing' }[mode];

  return setup({
    types: { context: {} as Context, events: {} as PsapEvent },
    delays: {
      ...delaysOf(timers),
      answer: 200,
      routing: ({ context }) => (!context.hasMsd && faults.has('psap-slow-routing') ? 35_000 : 100),
      pickUp: faults.has('psap-slow-operator') ? 5000 : 0,
    },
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
            target: opening,
            actions: () => ports.answer(),
          },
        },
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
      },
      queued: {
        entry: () => ports.desk('ROUTED'),
        after: {
          pickUp: { target: 'voice', actions: [assign({ hasOperator: true }), () => ports.desk('OPERATOR')] },
        },
      },
      voice: {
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
