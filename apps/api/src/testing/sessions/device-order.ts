import type { Device } from '../../generated/client';

/** The IVS devices by name, then the PSAP. */
export function inBookingOrder<Of extends Device>(
  places: readonly { device: Of; accepted: boolean }[],
): (Of & { accepted: boolean })[] {
  return places
    .map(({ device, accepted }) => ({ ...device, accepted }))
    .sort((a, b) => a.role.localeCompare(b.role) || a.name.localeCompare(b.name) || a.id.localeCompare(b.id));
}
