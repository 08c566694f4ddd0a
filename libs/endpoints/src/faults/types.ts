import type { IMS_FAULT_TABLE } from './ims-table';
import type { FAULT_TABLE } from './table';

export type FaultName = keyof typeof FAULT_TABLE | keyof typeof IMS_FAULT_TABLE;

export type Faults = ReadonlySet<FaultName>;

export interface Fault {
  name: FaultName;
  side: 'IVS' | 'PSAP' | 'network';
  description: string;
  /** Tests that show it, each with the first step to fail. Others may show it too. */
  caughtAt: { test: string; step: number }[];
}
