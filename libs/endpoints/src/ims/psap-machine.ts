import { setup } from 'xstate';
import type { ControlRequest } from '#ng-ecall';
import type { Faults } from '../faults/types';
import { port } from '../ports';

interface Arrived {
  id?: string;
  received: boolean;
}

export type PsapDialogEvent =
  /** The IVS has announced the INFO package. */
  | { type: 'PACKAGE' | 'DECLINED' }
  | { type: 'REQUEST'; request: ControlRequest }
  | ({ type: 'MSD' } & Arrived);

const acknowledge = {
  type: 'acknowledge',
  params: ({ event }: { event: Arrived }): Arrived => event,
} as const;

/** The PSAP's side of one answered call under RFC 8147. Only an MSD that it has not asked for gets an ack (9.1.1). */
export const psapDialogMachine = setup({
  types: {
    input: {} as { faults: Faults },
    context: {} as { faults: Faults },
    events: {} as PsapDialogEvent,
  },
  delays: { patience: 60_000 },
  actions: { ask: port<ControlRequest>(), acknowledge: port<Arrived>() },
}).createMachine({
  id: 'psapDialog',
  context: ({ input }) => input,
  initial: 'withoutInfo',
  states: {
    withoutInfo: { on: { PACKAGE: 'withInfo' } },
    withInfo: {
      initial: 'talking',
      on: { REQUEST: { target: '.asking', actions: { type: 'ask', params: ({ event }) => event.request } } },
      states: {
        talking: {
          on: {
            MSD: {
              guard: ({ context }) => !context.faults.has('psap-ignores-unrequested-msd'),
              actions: acknowledge,
            },
          },
        },
        asking: {
          after: { patience: 'talking' },
          on: {
            MSD: [
              {
                guard: ({ context }) => context.faults.has('psap-acks-update'),
                target: 'talking',
                actions: acknowledge,
              },
              { target: 'talking' },
            ],
            DECLINED: 'talking',
          },
        },
      },
    },
  },
});
