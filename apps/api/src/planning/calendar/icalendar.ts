import { escape, ICalCalendar, ICalEventStatus, ICalEventTransparency } from 'ical-generator';
import type { BookedSession } from '../bookings/booking-view';
import { inBookingOrder } from '../../testing/sessions/device-order';
import { describeTime } from '../../platform/time';
import type { Company, Event, SessionStatus } from '../../generated/client';

const REFRESH_SECONDS = 15 * 60;

/** Not every calendar shows the status, so the title says it too. */
const STATUSES: Record<SessionStatus, [status: ICalEventStatus, prefix: string]> = {
  proposed: [ICalEventStatus.TENTATIVE, 'Proposed: '],
  confirmed: [ICalEventStatus.CONFIRMED, ''],
  declined: [ICalEventStatus.CANCELLED, 'Declined: '],
  cancelled: [ICalEventStatus.CANCELLED, 'Cancelled: '],
};

/** Times are in UTC (RFC 5545, 3.3.5), so no calendar has to know the event's daylight-saving rules. */
export function icalendar(
  event: Event,
  company: Company,
  sessions: readonly BookedSession[],
  publicUrl: string,
): string {
  const calendar = new ICalCalendar({
    // The library escapes every text but this one.
    name: escape(`${company.name} at ${event.name}`, false),
    prodId: { company: 'ecall-interop', product: 'schedule' },
    ttl: REFRESH_SECONDS,
  });
  for (const { id, slot, sequence, status, testBed, filler, devices: places } of sessions) {
    if (!slot) continue;
    const devices = inBookingOrder(places);
    const [calendarStatus, prefix] = STATUSES[status];
    calendar.createEvent({
      id,
      sequence,
      start: slot.startsAt,
      end: slot.endsAt,
      status: calendarStatus,
      summary: prefix + devices.map(({ name }) => name).join(' with '),
      location: [testBed && `Test bed ${testBed}`, event.venue].filter(Boolean).join(', ') || null,
      description: [
        describeTime(slot.startsAt, event.timeZone),
        ...devices.map(
          ({ role, name, company: owner }) => `${role}: ${name}${owner ? ` (${owner.name})` : ''}`,
        ),
        ...(filler ? ['Fills an idle slot, and gives way to any other session.'] : []),
      ].join('\n'),
      url: `${publicUrl}/sessions/${id}`,
      transparency:
        filler || status !== 'confirmed' ? ICalEventTransparency.TRANSPARENT : ICalEventTransparency.OPAQUE,
    });
  }
  return `${calendar.toString()}\r\n`;
}
