import { assign, enqueueActions, setup } from 'xstate';
import type { TimerValues } from '#catalog';
import type { FaultName, Faults } from '../faults/types';
import { port } from '../ports';
import { delayOf, timed, type TimerReport } from '../timers';
import type { ClearCause } from '../trace/types';

export interface Trigger {
  activation: 'automatic' | 'manual';
  service: 'ecall' | 'test' | 'third-party';
}

export type IvsEvent =
  | { type: 'TRIGGER'; trigger: Trigger }
  /** `delivered`: over IMS, the response has acknowledged the INVITE's MSD. */
  | { type: 'ANSWERED'; delivered?: boolean }
  | { type: 'CLEARED'; cause: ClearCause; delivered?: boolean }
  | { type: 'HLACK'; value: number }
  | { type: 'POWER_ON' | 'CALL_BACK' | 'START' | 'SENDING' | 'LLACK' | 'HANG_UP' };

export interface IvsInput {
  clock: { readonly now: number };
  timers: TimerValues;
  faults: Faults;
  ecallOnly: boolean;
  initiationDelay: number;
}

interface Context extends IvsInput {
  trigger: Trigger;
  /** When the time for redialling runs out. */
  redialUntil: number;
  redialled: boolean;
  acknowledged: boolean;
  /** T5 or T7 ran out: the call went on as a voice call. */
  gaveUp: boolean;
  callBack: boolean;
}

const REDIAL_SECONDS = 120;
const CLEAR_DOWN = 2;

const unless = (fault: FaultName) => ({ type: 'isFreeOf', params: fault }) as const;

const mayRedial = ({ faults, clock, redialUntil }: Context): boolean =>
  !faults.has('ivs-no-redial') && (clock.now < redialUntil || faults.has('ivs-redials-past-limit'));

/** The IVS of EN 16062. States tagged `muted` keep the vehicle's audio off the call. */
export const ivsMachine = setup({
  types: { input: {} as IvsInput, context: {} as Context, events: {} as IvsEvent, tags: '' as 'muted' },
  delays: {
    T1: delayOf('T1'),
    T2: delayOf('T2'),
    T3: delayOf('T3'),
    T5: delayOf('T5'),
    T6: delayOf('T6'),
    T7: delayOf('T7'),
    T9: delayOf('T9'),
    T10: delayOf('T10'),
    initiation: ({ context }) => 1000 * context.initiationDelay,
    registration: 1000,
    pause: 2000,
    ringing: ({ context }) => (context.faults.has('ivs-gives-up-early') ? 20_000 : 70_000),
  },
  actions: {
    register: port<boolean>(),
    openIncident: port<Trigger>(),
    dial: port<Trigger>(),
    hangUp: port(),
    initiate: port<boolean>(),
    resetModem: port(),
    timer: port<TimerReport>(),
    release: enqueueActions(({ context: { faults, callBack }, enqueue }) => {
      const stuck = faults.has('ivs-ignores-clear-down') || (callBack && faults.has('ivs-holds-callback'));
      if (!stuck) enqueue('hangUp');
    }),
    acknowledged: assign({ acknowledged: true }),
    gaveUp: assign({ gaveUp: true }),
  },
  guards: {
    isFreeOf: ({ context }, fault: FaultName) => !context.faults.has(fault),
    fallsBack: ({ context }) =>
      context.trigger.service === 'third-party' && !context.faults.has('ivs-no-fallback'),
    redials: ({ context }) => context.trigger.service !== 'third-party' && mayRedial(context),
    dropped: ({ context, event }) => {
      if (context.acknowledged || context.callBack || context.trigger.service === 'third-party') return false;
      if (context.gaveUp && event.type === 'CLEARED' && event.cause === 'normal')
        return context.faults.has('ivs-redials-for-ever');
      return context.redialled ? mayRedial(context) : !context.faults.has('ivs-no-redial');
    },
    toldToClear: ({ context, event }) =>
      event.type === 'HLACK' &&
      event.value === CLEAR_DOWN &&
      !context.faults.has('ivs-ignores-alack-cleardown'),
  },
}).createMachine({
  id: 'ivs',
  context: ({ input }) => ({
    ...input,
    trigger: { activation: 'automatic', service: 'ecall' },
    redialUntil: 0,
    redialled: false,
    acknowledged: false,
    gaveUp: false,
    callBack: false,
  }),
  initial: 'off',
  states: {
    off: { on: { POWER_ON: 'idle' } },
    idle: {
      initial: 'unreachable',
      on: {
        TRIGGER: {
          guard: unless('ivs-never-dials'),
          target: 'triggered',
          actions: [
            assign({ trigger: ({ event }) => event.trigger, redialled: false }),
            { type: 'openIncident', params: ({ event }) => event.trigger },
          ],
        },
      },
      states: {
        unreachable: {
          entry: {
            type: 'register',
            params: ({ context }) => !context.ecallOnly || context.faults.has('ivs-registers-at-power-up'),
          },
        },
        afterCall: {
          id: 'afterCall',
          initial: 'reachable',
          entry: enqueueActions(({ context, enqueue }) => {
            if (context.ecallOnly) enqueue(timed('T10').entry);
          }),
          exit: enqueueActions(({ context, enqueue }) => {
            if (context.ecallOnly) enqueue(timed('T10').exit);
          }),
          after: { T10: { guard: ({ context }) => context.ecallOnly, target: 'unreachable' } },
          states: {
            reachable: {
              ...timed('T9'),
              after: { T9: { guard: unless('ivs-answers-after-t9'), target: 'private' } },
              on: {
                CALL_BACK: {
                  guard: unless('ivs-rejects-callback'),
                  target: '#ivs.inCall.voice',
                  actions: assign({ callBack: true }),
                },
              },
            },
            private: {},
          },
        },
      },
    },
    triggered: {
      always: { guard: ({ context }) => context.trigger.activation === 'automatic', target: 'registering' },
      after: { T1: 'registering' },
      on: { HANG_UP: 'idle' },
    },
    registering: {
      entry: { type: 'register', params: true },
      after: {
        registration: {
          target: 'dialling',
          actions: assign({ redialUntil: ({ context }) => context.clock.now + REDIAL_SECONDS }),
        },
      },
      on: { HANG_UP: 'idle' },
    },
    dialling: {
      entry: [
        assign({ acknowledged: false, gaveUp: false, callBack: false }),
        { type: 'dial', params: ({ context }) => context.trigger },
      ],
      after: { ringing: { target: 'failed', actions: 'hangUp' } },
      on: {
        ANSWERED: [
          { guard: ({ context }) => context.trigger.service === 'third-party', target: 'inCall.voice' },
          { guard: ({ event }) => !!event.delivered, target: 'inCall.voice', actions: 'acknowledged' },
          { target: 'inCall' },
        ],
        CLEARED: [
          { guard: ({ event }) => !!event.delivered, target: '#afterCall', actions: 'hangUp' },
          { target: 'failed', actions: 'hangUp' },
        ],
        HANG_UP: { target: '#afterCall', actions: 'hangUp' },
      },
    },
    failed: {
      after: {
        pause: [
          {
            guard: 'fallsBack',
            target: 'registering',
            actions: assign({
              trigger: ({ context }) => ({ ...context.trigger, service: 'ecall' as const }),
            }),
          },
          { guard: 'redials', target: 'dialling', actions: assign({ redialled: true }) },
          { target: '#afterCall' },
        ],
      },
      on: { HANG_UP: '#afterCall' },
    },
    dropped: {
      entry: assign({
        redialUntil: ({ context }) =>
          context.redialled ? context.redialUntil : context.clock.now + REDIAL_SECONDS,
        redialled: true,
      }),
      after: { pause: 'dialling' },
      on: { HANG_UP: '#afterCall' },
    },
    inCall: {
      ...timed('T2'),
      initial: 'awaitingRequest',
      after: {
        T2: [
          { guard: unless('ivs-redials-after-t2'), target: '#afterCall', actions: 'hangUp' },
          { target: 'dropped', actions: 'hangUp' },
        ],
      },
      on: {
        SENDING: '.sending',
        HLACK: [
          { guard: 'toldToClear', target: '#afterCall', actions: 'hangUp' },
          { target: '.voice', actions: 'acknowledged' },
        ],
        CLEARED: [
          { guard: 'dropped', target: 'dropped', actions: 'release' },
          { target: '#afterCall', actions: 'release' },
        ],
        HANG_UP: { target: '#afterCall', actions: 'hangUp' },
      },
      states: {
        awaitingRequest: {
          tags: 'muted',
          ...timed('T5'),
          after: { T5: { target: 'voice', actions: 'gaveUp' } },
          initial: 'connecting',
          states: {
            // A signal that is held back begins on the first START, so that there is one to stop.
            connecting: {
              after: { initiation: { guard: unless('ivs-no-initiation'), target: 'initiating' } },
              on: { START: { guard: unless('ivs-no-initiation'), target: 'initiating' } },
            },
            initiating: {
              entry: [timed('T3').entry, { type: 'initiate', params: true }],
              exit: [timed('T3').exit, { type: 'initiate', params: false }],
              after: { T3: { guard: unless('ivs-endless-initiation'), target: 'listening' } },
            },
            listening: {},
          },
        },
        sending: {
          tags: 'muted',
          ...timed('T7'),
          after: { T7: { target: 'voice', actions: ['gaveUp', 'resetModem'] } },
          // A restart of the transmission does not restart T7.
          on: { SENDING: {}, LLACK: { target: 'awaitingAlAck', actions: 'acknowledged' } },
        },
        awaitingAlAck: { tags: 'muted', ...timed('T6'), after: { T6: 'voice' } },
        voice: {},
      },
    },
  },
});
