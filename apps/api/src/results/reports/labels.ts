import type { Tx } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';

/** What a report shows that can change while its results stay. A trigger takes it from the signed record. */
interface Labels {
  event: { name: string; venue: string | null; startsOn: string; endsOn: string; timeZone: string };
  devices: { id: string; name: string; company: string | null }[];
  sessions: { id: string; startsAt: string | null; testBed?: string | null }[];
}

/** Those of an event's reports that show a name, a time or a place that has changed since. */
export async function relabelled<Row extends { labels: Prisma.JsonValue }>(
  tx: Tx,
  eventId: string,
  rows: readonly Row[],
): Promise<Row[]> {
  if (rows.length === 0) return [];
  const shown = rows.map(({ labels }) => labels as unknown as Labels);
  const among = (part: 'devices' | 'sessions'): { id: { in: string[] } } => ({
    id: { in: [...new Set(shown.flatMap((labels) => labels[part].map(({ id }) => id)))] },
  });
  const byId = <Item extends { id: string }>(items: Item[]): Map<string, Item> =>
    new Map(items.map((item) => [item.id, item]));

  const event = await tx.event.findUniqueOrThrow({
    where: { id: eventId },
    select: { name: true, venue: true, startsOn: true, endsOn: true, timeZone: true },
  });
  const devices = byId(
    await tx.device.findMany({
      where: among('devices'),
      select: { id: true, name: true, company: { select: { name: true } } },
    }),
  );
  const sessions = byId(
    await tx.session.findMany({
      where: among('sessions'),
      select: { id: true, testBed: true, slot: { select: { startsAt: true } } },
    }),
  );

  const stand = (labels: Labels): boolean =>
    Object.entries(event).every(
      ([field, now]) => now === (labels.event[field as keyof typeof event] ?? ''),
    ) &&
    labels.devices.every(({ id, name, company }) => {
      const now = devices.get(id);
      return now?.name === name && (now.company?.name ?? null) === company;
    }) &&
    labels.sessions.every(({ id, startsAt, testBed }) => {
      const now = sessions.get(id);
      return (
        (now?.slot?.startsAt.toISOString() ?? null) === startsAt &&
        [undefined, now?.testBed].includes(testBed)
      );
    });
  return rows.filter((_, index) => !stand(shown[index]));
}
