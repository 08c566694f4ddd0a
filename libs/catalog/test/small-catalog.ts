const step = (number, type, more = {}) => ({ number, type, side: 'both', text: `Step ${number}.`, ...more });
const item = (id, role, number) => ({ id, role, number, status: 'o', title: id });

/** A fresh copy of a catalogue that shares no id with TS 103 428. */
export const smallCatalog = () => ({
  format: 'ecall-interop-catalog',
  formatVersion: 1,
  name: 'harbour',
  version: 'harbour-1',
  standard: 'Harbour trial plan 1',
  kit: 'in-band',
  technologies: [{ id: 'SAT', title: 'Satellite' }],
  groups: [{ id: 'core', title: 'Core' }],
  ifsItems: [item('A', 'IVS', 1), item('B', 'IVS', 2), item('P', 'PSAP', 1)],
  tests: [
    {
      id: 'H-1',
      group: 'core',
      title: 'A call arrives',
      applicability: ['A'],
      steps: [
        step(1, 'stimulus', { action: { do: 'trigger' } }),
        step(2, 'verify', { expects: [{ see: 'established' }] }),
      ],
    },
  ],
});
