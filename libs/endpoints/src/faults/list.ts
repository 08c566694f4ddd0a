import { InputError } from '#errors';
import { FAULT_TABLE } from './table';
import type { Fault, FaultName } from './types';

export const FAULTS: readonly Fault[] = Object.entries(FAULT_TABLE).map(
  ([name, [description, ...places]]) => ({
    name: name as FaultName,
    side: name.startsWith('ivs-') ? 'IVS' : name.startsWith('psap-') ? 'PSAP' : 'network',
    description,
    caughtAt: places.map((place) => ({ test: place.split(':')[0], step: Number(place.split(':')[1]) })),
  }),
);

export function parseFaultName(text: string): FaultName {
  const name = text.trim().toLowerCase();
  if (Object.hasOwn(FAULT_TABLE, name)) return name as FaultName;
  throw new InputError(
    `There is no fault named "${text.slice(0, 80)}". The faults are:`,
    FAULTS.map((fault) => fault.name),
  );
}
