import { assign, setup } from 'xstate';
import type { TimerValues } from '#catalog';
import type { Faults } from '../faults/types';
import { port } from '../ports';
import { delayOf, timed, type TimerReport } from '../timers';

export type PsapEvent =
  | { type: 'REQUEST'; alAck: number }
  | { type: 'ANSWERED' | 'PUSH' | 'TONE_ENDED' | 'MSD' | 'ACKS_SENT' | 'CLEARED' | 'HANG_UP' };

export interface PsapInput {
  timers: TimerValues;
  faults: Faults;
  mode: 'pull' | 'push' | 'no-modem';
  necTone: boolean;
  callBack: boolean;
  /** For how many seconds the operator tries to talk to the vehicle before the modem takes the call. */
  talkFirst: number;
  /** The INVITE brought an MSD, so none is asked of the modem. */
  msdInInvite?: boolean;
}

interface Context extends PsapInput {
  /** The value for the AL-ACK of the transfer under way. */
  alAck: number;
  /** The AL-ACK value of a request that waits for the line to be free. */
  pending: number | null;
  hasMsd: boolean;
  hasOperator: boolean;
}

// TS 26.267 7.1: an IVS may ask to be pulled at any time.
const pushed = { guard: 'hasModem', target: 'requesting', actions: 'hold' } as const;

/** One call at a PSAP of EN 16062. Only in states tagged `open` is the operator on the line. */
export const psapMachine = setup({
  types: { input: {} as PsapInput, context: {} as Context, events: {} as PsapEvent, tags: '' as 'open' },
  delays: {
    T4: delayOf('T4'),
    T8: delayOf('T8'),
    answer: 200,
    hello: 1000,
    talkFirst: ({ context }) => 1000 * context.talkFirst,
    routing: ({ context }) => (!context.hasMsd && context.faults.has('psap-slow-routing') ? 35_000 : 100),
    pickUp: ({ context }) => (context.faults.has('psap-slow-operator') ? 5000 : 0),
  },
  actions: {
    ring: port(),
    answer: port(),
    hangUp: port(),
    playTone: port(),
    requestMsd: port(),
    acknowledge: port<number>(),
    resetModem: port(),
    workstation: port<'ROUTED' | 'OPERATOR'>(),
    timer: port<TimerReport>(),
    hold: assign({ alAck: 0 }),
  },
  guards: { hasModem: ({ context }) => context.mode !== 'no-modem' },
}).createMachine({
  id: 'psap',
  context: ({ input }) => ({
    ...input,
    alAck: 0,
    pending: null,
    hasMsd: !!input.msdInInvite,
    hasOperator: input.callBack,
  }),
  initial: 'new',
  on: {
    REQUEST: { guard: 'hasModem', actions: assign({ pending: ({ event }) => event.alAck }) },
    CLEARED: '.ended',
    HANG_UP: '.ended',
  },
  states: {
    new: {
      always: [{ guard: ({ context }) => context.callBack, target: 'dialling' }, { target: 'ringing' }],
    },
    dialling: { on: { ANSWERED: 'voice' } },
    ringing: {
      entry: 'ring',
      after: {
        answer: {
          guard: ({ context }) => !context.faults.has('psap-no-answer'),
          target: 'answered',
          actions: 'answer',
        },
      },
    },
    answered: {
      always: [{ guard: ({ context }) => context.talkFirst > 0, target: 'trying' }, { target: 'opening' }],
    },
    trying: {
      after: { talkFirst: 'opening' },
      initial: 'speaking',
      states: { speaking: { tags: 'open', after: { hello: 'listening' } }, listening: {} },
    },
    opening: {
      always: [
        { guard: ({ context }) => context.hasMsd, target: 'routing' },
        { guard: ({ context }) => context.mode === 'pull', target: 'asking' },
        { guard: 'hasModem', target: 'listening' },
        { target: 'routing' },
      ],
    },
    listening: { ...timed('T4'), after: { T4: 'routing' }, on: { PUSH: 'asking' } },
    asking: {
      always: [
        {
          guard: ({ context }) => context.necTone && !context.faults.has('psap-no-nec-tone'),
          target: 'tone',
        },
        { target: 'requesting' },
      ],
    },
    tone: { entry: 'playTone', on: { TONE_ENDED: 'requesting' } },
    requesting: {
      entry: [timed('T8').entry, 'requestMsd'],
      exit: timed('T8').exit,
      after: { T8: { target: 'routing', actions: 'resetModem' } },
      on: { MSD: { guard: ({ context }) => !context.faults.has('psap-no-ack'), target: 'acknowledging' } },
    },
    acknowledging: {
      entry: [assign({ hasMsd: true }), { type: 'acknowledge', params: ({ context }) => context.alAck }],
      on: { ACKS_SENT: 'routing' },
    },
    routing: {
      always: { guard: ({ context }) => context.hasOperator, target: 'voice' },
      after: { routing: 'queued' },
      on: { PUSH: pushed },
    },
    queued: {
      entry: { type: 'workstation', params: 'ROUTED' },
      on: { PUSH: pushed },
      after: {
        pickUp: {
          target: 'voice',
          actions: [assign({ hasOperator: true }), { type: 'workstation', params: 'OPERATOR' }],
        },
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
    ended: { type: 'final', entry: 'hangUp' },
  },
});
