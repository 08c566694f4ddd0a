import type { TestConfiguration } from '../types';

const NETWORK = ['Mobile network'];

/** Clauses 6.1 and 6.2. */
export const configurations: readonly TestConfiguration[] = [
  {
    id: 'eCall_CFG_01',
    title: 'IVS and PSAP',
    description: 'One IVS calls one PSAP through a mobile network.',
    diagram: [['IVS'], NETWORK, ['PSAP']],
  },
  {
    id: 'eCall_CFG_02',
    title: 'A telephone in place of the PSAP',
    description: 'The IVS calls a plain telephone, which stands for a PSAP with no working eCall modem.',
    diagram: [['IVS'], NETWORK, ['Telephone']],
  },
  {
    id: 'eCall_CFG_03',
    title: 'A mobile phone in place of the IVS',
    description:
      'A mobile phone calls the PSAP. It stands for a vehicle with no valid initiation signal, or for a voice call that was routed wrongly.',
    diagram: [['Mobile phone'], NETWORK, ['PSAP']],
  },
  {
    id: 'eCall_CFG_04',
    title: 'Several IVSs and one PSAP',
    description: 'Several IVSs keep calling one PSAP, which shares the calls among its operators.',
    diagram: [['IVS 1', 'IVS 2', 'IVS n'], NETWORK, ['PSAP'], ['Operator 1', 'Operator m']],
  },
  {
    id: 'eCall_CFG_05',
    title: 'With a third-party service',
    description:
      'The IVS can call a third-party service as well as 112. The service can pass a call and its MSD on to the PSAP.',
    diagram: [['IVS'], NETWORK, ['Third-party service', 'PSAP (112)']],
  },
];
