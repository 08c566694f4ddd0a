import type { DeviceSummary, EventRole } from '#contract';

export const count = (n: number, one: string, many = `${one}s`) =>
  `${n.toLocaleString('en-GB')} ${n === 1 ? one : many}`;

/** The parts that are there, with dots between them. */
export const dotted = (...parts: (string | false | null | undefined)[]) => parts.filter(Boolean).join(' · ');

export const ROLE_NAMES: Record<EventRole, string> = {
  organiser: 'Organiser',
  company_admin: 'Company admin',
  tester: 'Tester',
  observer: 'Observer',
};

export const ownerOf = (device: DeviceSummary) => device.company?.name ?? 'Simulator';

export function fileSize(bytes: number): string {
  return bytes < 1024 ** 2 ? `${Math.ceil(bytes / 1024)} KiB` : `${(bytes / 1024 ** 2).toFixed(1)} MiB`;
}

export function pairName(devices: readonly DeviceSummary[]): string {
  const names = (role: string) => devices.filter((of) => of.role === role).map(({ name }) => name);
  const vehicles = names('IVS');
  return `${vehicles.length > 3 ? `${vehicles.length} IVS` : vehicles.join(', ')} ↔ ${names('PSAP').join(', ')}`;
}

/** "A" alone would say nothing. */
export const bedName = (name: string | null) => name && (name.length <= 3 ? `Test bed ${name}` : name);
