import { InputError } from '#errors';
import { IMS_FAULT_TABLE } from './ims-table';
import { FAULT_TABLE } from './table';
import type { Fault, FaultName } from './types';

export const sideOfFault = (name: string): Fault['side'] =>
  name.startsWith('ivs-') ? 'IVS' : name.startsWith('psap-') ? 'PSAP' : 'network';

const listOf = (table: Record<string, readonly string[]>): Fault[] =>
  Object.entries(table).map(([name, [description, ...places]]) => ({
    name: name as FaultName,
    side: sideOfFault(name),
    description,
    caughtAt: places.map((place) => ({ test: place.split(':')[0], step: Number(place.split(':')[1]) })),
  }));

/** Those of the in-band simulators. */
export const FAULTS: readonly Fault[] = listOf(FAULT_TABLE);
export const IMS_FAULTS: readonly Fault[] = listOf(IMS_FAULT_TABLE);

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
