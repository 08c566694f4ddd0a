import { setup } from 'xstate';
import { asksForMsd, type ControlRequest, SEND_DATA } from '#ng-ecall';
import type { FaultName, Faults } from '../faults/types';
import { port } from '../ports';

export interface Requested {
  request: ControlRequest;
  /** The Content-ID of its control block. */
  id: string;
}

export type IvsDialogEvent =
  /** `acknowledged`: the 200 has an ack of our MSD, whether `received` is true or not. */
  | { type: 'ANSWERED'; acknowledged: boolean }
  /** `received`: a 486, 600 or 603 says that the PSAP has the MSD. */
  | { type: 'REFUSED'; received: boolean }
  | ({ type: 'REQUEST' } & Requested)
  | { type: 'CALLED_BACK' | 'UNREQUESTED' | 'CLEARED' };

/** The IVS's side of one call under RFC 8147. In states tagged `delivered`, the PSAP needs no MSD by another way. */
export const ivsDialogMachine = setup({
  types: {
    input: {} as { faults: Faults },
    context: {} as { faults: Faults },
    events: {} as IvsDialogEvent,
    tags: '' as 'delivered',
  },
  actions: { sendMsd: port(), refuse: port<Requested & { reason: string }>(), hangUp: port() },
  guards: { has: ({ context }, fault: FaultName) => context.faults.has(fault) },
}).createMachine({
  id: 'ivsDialog',
  context: ({ input }) => input,
  initial: 'inviting',
  states: {
    inviting: {
      on: {
        ANSWERED: [
          { guard: { type: 'has', params: 'ivs-ignores-ack' }, target: 'up.inBand' },
          { guard: ({ event }) => event.acknowledged, target: 'up.speech' },
          { guard: { type: 'has', params: 'ivs-no-in-band' }, target: 'up.speech' },
          { target: 'up.inBand' },
        ],
        REFUSED: [
          {
            guard: ({ context, event }) => event.received && !context.faults.has('ivs-redials-after-ack'),
            target: 'known',
          },
          { target: 'ended' },
        ],
        CALLED_BACK: 'up.speech',
      },
    },
    up: {
      initial: 'speech',
      after: { 3000: { guard: { type: 'has', params: 'ivs-hangs-up' }, actions: 'hangUp' } },
      on: {
        REQUEST: [
          {
            guard: ({ context, event }) =>
              asksForMsd(event.request) && context.faults.has('ivs-ignores-resend'),
          },
          { guard: ({ event }) => asksForMsd(event.request), actions: 'sendMsd' },
          { guard: { type: 'has', params: 'ivs-ignores-unknown-request' } },
          {
            actions: {
              type: 'refuse',
              params: ({ event }) => ({
                ...event,
                reason: event.request.action === SEND_DATA ? 'data-unsupported' : 'unsupported',
              }),
            },
          },
        ],
        UNREQUESTED: { actions: 'sendMsd' },
        CLEARED: 'ended',
      },
      states: { speech: { tags: 'delivered' }, inBand: {} },
    },
    known: { tags: 'delivered' },
    ended: {},
  },
});
