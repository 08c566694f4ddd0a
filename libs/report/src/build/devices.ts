import type { Device, DeviceName } from '../model/common';
import type { ReportCatalogs } from './catalogs';
import type { DeviceInput, SessionInput } from './input';
import { runsOf } from './sources';
import { markOfIfsItem } from './text-origin';

export function deviceName({ id, name, role, company, simulated }: DeviceInput): DeviceName {
  return { id, name, role, company: company?.name ?? null, simulated };
}

/** The event's own simulators say what they are by their names. */
export function deviceLabel({ name, company, simulated }: DeviceName): string {
  return company === null ? name : `${name} (${company}${simulated ? ', simulated' : ''})`;
}

export function distinctDevices(sessions: readonly SessionInput[]): DeviceInput[] {
  return [...new Map(sessions.flatMap(({ devices }) => devices.map((d) => [d.id, d] as const))).values()];
}

/** Only the revisions that ran in these sessions: a partner has no business with the others. */
export function describeDevice(
  device: DeviceInput,
  sessions: readonly SessionInput[],
  { ifsItems }: ReportCatalogs,
): Device {
  const ran = new Set(
    sessions
      .flatMap(runsOf)
      .flatMap((run) => run.devices.filter(({ deviceId }) => deviceId === device.id))
      .map(({ revision }) => revision),
  );
  const shown =
    ran.size > 0 ? device.revisions.filter(({ number }) => ran.has(number)) : device.revisions.slice(-1);
  const items = ifsItems
    .filter(({ role }) => role === device.role)
    .map((item) => ({ ...item, mark: markOfIfsItem(item) }));
  return {
    ...deviceName(device),
    revisions: shown.map(({ number, hardware, software, ifs }) => ({
      number,
      hardware,
      software,
      ifs: items.map(({ id, title, status, mark }) => ({
        id,
        title,
        status,
        answer: ifs[id] ?? null,
        deviation: status === 'm' && ifs[id] === 'N',
        ...mark,
      })),
    })),
  };
}
