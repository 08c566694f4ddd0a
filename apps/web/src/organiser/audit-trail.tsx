import { Text } from '@mantine/core';
import type { AuditEntry } from '#contract';
import { useEvent } from '../event/context';
import { Row, Rows } from '../ui/lists';
import { detailOf, titleOf } from './audit-words';

const INSTANT = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

interface Props {
  entries: AuditEntry[];
  /** The devices and companies that the entries may name by id. */
  named: { id: string; name: string }[];
  /** An entry leads to its session. */
  linked?: boolean;
}

export function AuditTrail({ entries, named, linked }: Props) {
  const { times, path } = useEvent();
  const names = new Map(named.map(({ id, name }) => [id, name]));
  return (
    <Rows>
      {entries.map((entry) => (
        <Row
          key={entry.id}
          title={titleOf(entry)}
          to={linked && entry.sessionId ? path('sessions', entry.sessionId, 'history') : undefined}
          about={detailOf(entry, names).replace(INSTANT, times.moment)}
        >
          <Text size="sm" c="dimmed">
            {entry.author} · {times.day(entry.at)}, {times.second(entry.at)}
          </Text>
        </Row>
      ))}
    </Rows>
  );
}
