import { Text } from '@mantine/core';
import type { AuditEntry, DeviceSummary } from '#contract';
import { useEvent } from '../event/context';
import { Row, Rows } from '../ui/lists';
import { dotted, pairName } from '../ui/words';
import { describeAudit } from './audit-words';

const INSTANT = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

interface Props {
  entries: AuditEntry[];
  /** Those that the entries may name by id, as they may the companies. */
  devices: DeviceSummary[];
  companies: { id: string; name: string }[];
  /** An entry names its session's devices, and leads to it. */
  linked?: boolean;
}

export function AuditTrail({ entries, devices, companies, linked }: Props) {
  const { times, path } = useEvent();
  const names = new Map([...devices, ...companies].map(({ id, name }) => [id, name]));
  function pairOf({ detail }: AuditEntry) {
    const { sessionDevices = [] } = detail as { sessionDevices?: string[] };
    return sessionDevices.length > 0 && pairName(devices.filter(({ id }) => sessionDevices.includes(id)));
  }
  return (
    <Rows>
      {entries.map((entry) => {
        const { title, about } = describeAudit(entry, names);
        return (
          <Row
            key={entry.id}
            title={title}
            to={linked && entry.sessionId ? path('sessions', entry.sessionId, 'history') : undefined}
            about={dotted(linked && pairOf(entry), about.replace(INSTANT, times.moment))}
          >
            <Text size="sm" c="dimmed">
              {entry.author} · {times.day(entry.at)}, {times.second(entry.at)}
            </Text>
          </Row>
        );
      })}
    </Rows>
  );
}
