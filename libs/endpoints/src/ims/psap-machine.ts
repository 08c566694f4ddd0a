import { assign, setup } from 'xstate';
import type { ControlRequest } from '#ng-ecall';
import type { Faults } from '../faults/types';
import { port } from '../ports';

interface Arrived {
  id?: string;
  received: boolean;
}

export type PsapDialogEvent =
  /** The IVS has announced the INFO package. `LEGACY`: it has, but the call is left to the modem. */
  | { type: 'PACKAGE' | 'LEGACY' | 'DECLINED' }
  | { type: 'REQUEST'; request: ControlRequest }
  | ({ type: 'MSD' } & Arrived);

const acknowledge = {
  type: 'acknowledge',
  params: ({ event }: { event: Arrived }): Arrived => event,
} as const;
const settle = { type: 'owe', params: -1 } as const;

/** The PSAP's side of one answered call under RFC 8147. Only an MSD that it has not asked for gets an ack (9.1.1). */
export const psapDialogMachine = setup({
  types: {
    input: {} as { faults: Faults },
    /** `owed`: how many of our requests the IVS has still to meet or refuse. */
    context: {} as { faults: Faults; owed: number },
    events: {} as PsapDialogEvent,
  },
  delays: { patience: 60_000 },
  actions: {
    ask: port<ControlRequest>(),
    acknowledge: port<Arrived>(),
    owe: assign({ owed: ({ context }, more: number) => context.owed + more }),
  },
}).createMachine({
  id: 'psapDialog',
  context: ({ input }) => ({ ...input, owed: 0 }),
  initial: 'withoutInfo',
  states: {
    withoutInfo: { on: { PACKAGE: 'withInfo', LEGACY: 'inBand' } },
    inBand: { on: { MSD: { actions: acknowledge } } },
    withInfo: {
      initial: 'talking',
      on: {
        REQUEST: {
          target: '.asking',
          actions: [
            { type: 'owe', params: 1 },
            { type: 'ask', params: ({ event }) => event.request },
          ],
        },
      },
      states: {
        talking: {
          entry: assign({ owed: 0 }),
          on: {
            MSD: {
              guard: ({ context }) => !context.faults.has('psap-ignores-unrequested-msd'),
              actions: acknowledge,
            },
          },
        },
        asking: {
          after: { patience: 'talking' },
          always: { guard: ({ context }) => context.owed === 0, target: 'talking' },
          on: {
            MSD: [
              {
                guard: ({ context }) => context.faults.has('psap-acks-update'),
                target: 'talking',
                actions: acknowledge,
              },
              { actions: settle },
            ],
            DECLINED: { actions: settle },
          },
        },
      },
    },
  },
});
