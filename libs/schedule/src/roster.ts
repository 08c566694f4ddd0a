import type { Ineligibility, Pair, Role, ScheduleRequest } from './types';

export interface Device {
  index: number;
  id: string;
  name: string;
  role: Role;
  vendor: string;
  technologies: string[];
  parallel: number;
  /** By slot index. */
  available: boolean[];
}

export const pairKey = ({ ivs, psap }: Pair): string => `${ivs.length}:${ivs}${psap}`;
export const sessionKey = (session: Pair & { slot: string }): string =>
  `${session.slot.length}:${session.slot}${pairKey(session)}`;

const folded = (text: string): string => text.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

function shareTechnology(a: readonly string[], b: readonly string[]): boolean {
  return a.length === 0 || b.length === 0 || a.some((technology) => b.includes(technology));
}

/** A request's devices and slots, indexed, and who may meet whom. */
export class Roster {
  readonly devices: Device[];
  readonly ivss: Device[];
  readonly psaps: Device[];
  readonly slots: readonly string[];
  /** Indices of the slots that are not past. */
  readonly openSlots: number[];
  readonly testBeds: number;
  private readonly byId: Map<string, Device>;
  private readonly slotIndices: Map<string, number>;
  private readonly firstOpen: number;
  private readonly noSharedTest: Set<number>;

  constructor(readonly request: ScheduleRequest) {
    this.slots = request.slots;
    this.slotIndices = new Map(request.slots.map((slot, index) => [slot, index]));
    this.firstOpen = request.from === undefined ? 0 : (this.slotIndex(request.from) ?? 0);
    this.openSlots = [...request.slots.keys()].slice(this.firstOpen);
    this.testBeds = request.testBeds ?? Infinity;
    this.devices = request.devices.map((device, index) => {
      const away = new Set(device.unavailable);
      return {
        index,
        id: device.id,
        name: device.name || device.id,
        role: device.role,
        vendor: folded(device.vendor),
        technologies: [...new Set(device.technologies?.map(folded))].sort(),
        parallel: device.parallel ?? 1,
        available: request.slots.map((slot) => !away.has(slot)),
      };
    });
    this.ivss = this.devices.filter(({ role }) => role === 'IVS');
    this.psaps = this.devices.filter(({ role }) => role === 'PSAP');
    this.byId = new Map(this.devices.map((device) => [device.id, device]));
    this.noSharedTest = this.pairSet(request.noSharedTest ?? []);
  }

  device(id: string, role?: Role): Device | undefined {
    const device = this.byId.get(id);
    return role === undefined || device?.role === role ? device : undefined;
  }

  slotIndex(slot: string): number | undefined {
    return this.slotIndices.get(slot);
  }

  isPast(slot: string): boolean {
    return (this.slotIndex(slot) ?? Infinity) < this.firstOpen;
  }

  pairNumber(ivs: Device, psap: Device): number {
    return ivs.index * this.devices.length + psap.index;
  }

  /** Undefined when one of the two is not at the event. */
  numberOf(pair: Pair): number | undefined {
    const [ivs, psap] = [this.device(pair.ivs), this.device(pair.psap)];
    return ivs && psap && this.pairNumber(ivs, psap);
  }

  pairSet(pairs: readonly Pair[]): Set<number> {
    return new Set(pairs.flatMap((pair) => this.numberOf(pair) ?? []));
  }

  ineligibility(ivs: Device, psap: Device): Ineligibility | undefined {
    if (ivs.vendor === psap.vendor) return 'same-vendor';
    if (!shareTechnology(ivs.technologies, psap.technologies)) return 'no-shared-technology';
    return this.noSharedTest.has(this.pairNumber(ivs, psap)) ? 'no-shared-test' : undefined;
  }
}
