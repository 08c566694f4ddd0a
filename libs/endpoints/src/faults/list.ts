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

/** Finds a fault among those of one kit. */
export function faultIn(faults: readonly Fault[], text: string): FaultName {
  const name = text.trim().toLowerCase();
  const found = faults.find((fault) => fault.name === name);
  if (found) return found.name;
  throw new InputError(
    `There is no fault named "${text.slice(0, 80)}". The faults are:`,
    faults.map((fault) => fault.name),
  );
}

export const parseFaultName = (text: string): FaultName => faultIn(FAULTS, text);
