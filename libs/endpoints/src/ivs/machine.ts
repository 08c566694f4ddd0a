import { type AnyStateMachine, assign, setup } from 'xstate';
import type { TimerName, TimerValues } from '#catalog';
import type { Faults } from '../faults/types';
import { delaysOf, reporting, type TimerState } from '../timers';
import type { ClearCause } from '../trace/types';

export interface Trigger {
  activation: 'automatic' | 'manual';
  service: 'ecall' | 'test' | 'third-party';
}

export type IvsEvent =
  | { type: 'TRIGGER'; trigger: Trigger }
  | { type: 'CLEARED'; cause: ClearCause }
  | { type: 'HLACK'; value: number }
  | { type: 'POWER_ON' | 'ANSWERED' | 'CALL_BACK' | 'START' | 'SENDING' | 'LLACK' | 'HANG_UP' };

/** What the statechart can do in the world. */
export interface IvsPorts {
  now(): number;
  register(registered: boolean): void;
  openIncident(trigger: Trigger): void;
  dial(trigger: Trigger): void;
  hangUp(): void;
  initiate(on: boolean): void;
  resetModem(): void;
  timer(name: TimerName, state: TimerState): void;
}

interface Context {
  trigger: Trigger;
  /** When the time for redialling runs out. */
  redialUntil: number;
  redialled: boolean;
  acknowledged: boolean;
  /** T5 or T7 ran out: the call went on as a voice call. */
  gaveUp: boolean;
  callBack: boolean;
}

export interface IvsChart {
  timers: TimerValues;
  faults: Faults;
  ecallOnly: boolean;
  initiationDelay: number;
}

const REDIAL_SECONDS = 120;
const CLEAR_DOWN = 2;

/** The IVS of EN 16062. States tagged `muted` keep the vehicle's audio off the call. */
export function ivsMachine(
  { timers, faults, ecallOnly, initiationDelay }: IvsChart,
  ports: IvsPorts,
): AnyStateMachine {
  const timed = reporting((name, state) => ports.timer(name, state));
  const mayRedial = ({ redialUntil }: Context): boolean =>
    !faults.has('ivs-no-redial') && (ports.now() < redialUntil || faults.has('ivs-redials-past-limit'));

  return setup({
    types: { context: {} as Context, events: {} as IvsEvent },
    delays: {
      ...delaysOf(timers),
      initiation: 1000 * initiationDelay,
      registration: 1000,
      pause: 2000,
      ringing: faults.has('ivs-gives-up-early') ? 20_000 : 70_000,
    },
    actions: {
      hangUp: () => ports.hangUp(),
      resetModem: () => ports.resetModem(),
      release: ({ context }) => {
        const stuck =
          faults.has('ivs-ignores-clear-down') || (context.callBack && faults.has('ivs-holds-callback'));
        if (!stuck) ports.hangUp();
      },
      acknowledged: assign({ acknowledged: true }),
      gaveUp: assign({ gaveUp: true }),
    },
    guards: {
      initiates: () => !faults.has('ivs-no-initiation'),
      fallsBack: ({ context }) => context.trigger.service === 'third-party' && !faults.has('ivs-no-fallback'),
      redials: ({ context }) => context.trigger.service !== 'third-party' && mayRedial(context),
      dropped: ({ context, event }) => {
        if (context.acknowledged || context.callBack || context.trigger.service === 'third-party')
          return false;
        if (context.gaveUp && event.type === 'CLEARED' && event.cause === 'normal')
          return faults.has('ivs-redials-for-ever');
        return context.redialled ? mayRedial(context) : !faults.has('ivs-no-redial');
      },
      toldToClear: ({ event }) =>
        event.type === 'HLACK' && event.value === CLEAR_DOWN && !faults.has('ivs-ignores-alack-cleardown'),
    },
  }).createMachine({
    id: 'ivs',
    context: {
      trigger: { activation: 'automatic', service: 'ecall' },
      redialUntil: 0,
      redialled: false,
      acknowledged: false,
      gaveUp: false,
      callBack: false,
    },
    initial: 'off',
    states: {
      off: { on: { POWER_ON: 'idle' } },
      idle: {
        initial: 'unreachable',
        on: {
          TRIGGER: {
            guard: () => !faults.has('ivs-never-dials'),
            target: 'triggered',
            actions: [
              assign({ trigger: ({ event }) => event.trigger, redialled: false }),
              ({ event }) => ports.openIncident(event.trigger),
            ],
          },
        },
        states: {
          unreachable: { entry: () => ports.register(!ecallOnly || faults.has('ivs-registers-at-power-up')) },
          afterCall: {
            id: 'afterCall',
            initial: 'reachable',
            ...(ecallOnly && { ...timed('T10'), after: { T10: 'unreachable' } }),
            states: {
              reachable: {
                ...timed('T9'),
                after: { T9: { guard: () => !faults.has('ivs-answers-after-t9'), target: 'private' } },
                on: {
                  CALL_BACK: {
                    guard: () => !faults.has('ivs-rejects-callback'),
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
        entry: () => ports.register(true),
        after: {
          registration: {
            target: 'dialling',
            actions: assign({ redialUntil: () => ports.now() + REDIAL_SECONDS }),
          },
        },
        on: { HANG_UP: 'idle' },
      },
      dialling: {
        entry: [
          assign({ acknowledged: false, gaveUp: false, callBack: false }),
          ({ context }) => ports.dial(context.trigger),
        ],
        after: { ringing: { target: 'failed', actions: 'hangUp' } },
        on: {
          ANSWERED: [
            { guard: ({ context }) => context.trigger.service === 'third-party', target: 'inCall.voice' },
            { target: 'inCall' },
          ],
          CLEARED: { target: 'failed', actions: 'hangUp' },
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
            context.redialled ? context.redialUntil : ports.now() + REDIAL_SECONDS,
          redialled: true,
        }),
        after: { pause: 'dialling' },
        on: { HANG_UP: '#afterCall' },
      },
      inCall: {
        ...timed('T2'),
        initial: 'awaitingRequest',
        after: {
          T2: { target: faults.has('ivs-redials-after-t2') ? 'dropped' : '#afterCall', actions: 'hangUp' },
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
                after: { initiation: { guard: 'initiates', target: 'initiating' } },
                on: { START: { guard: 'initiates', target: 'initiating' } },
              },
              initiating: {
                entry: [timed('T3').entry, () => ports.initiate(true)],
                exit: [timed('T3').exit, () => ports.initiate(false)],
                after: { T3: { guard: () => !faults.has('ivs-endless-initiation'), target: 'listening' } },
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
}
