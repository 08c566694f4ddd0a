import { Text } from '@mantine/core';
import type { AuditEntry } from '#contract';
import { useEvent } from '../event/context';
import { Empty } from '../ui/empty';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';

const INSTANT = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

const isId = (value: unknown) => typeof value === 'string' && /^[\da-f-]{32,}$/.test(value);

/** An entry's detail as "name: value" pairs, without the ids that only a program needs. */
function inWords(detail: unknown): string {
  if (Array.isArray(detail))
    return detail
      .filter((item) => !isId(item))
      .map(inWords)
      .join(', ');
  if (typeof detail !== 'object' || detail === null) return String((detail as string | null) ?? '');
  return Object.entries(detail)
    .filter(([key, value]) => key !== 'key' && !isId(value) && inWords(value) !== '')
    .map(
      ([key, value]) =>
        `${key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)}: ${inWords(value)}`,
    )
    .join(' · ');
}

const titleOf = (action: string) =>
  action.replace(/[.-]/g, ' ').replace(/\b(msd|ifs)\b|^./g, (part) => part.toUpperCase());

export function AuditTrail({ entries, linked }: { entries: AuditEntry[]; linked?: boolean }) {
  const { times, path } = useEvent();
  return (
    <Rows>
      {entries.map(({ id, at, author, action, detail, sessionId }) => (
        <Row
          key={id}
          title={titleOf(action)}
          to={linked && sessionId ? path('sessions', sessionId, 'history') : undefined}
          about={inWords(detail).replace(INSTANT, times.moment)}
        >
          <Text size="sm" c="dimmed">
            {author} · {times.day(at)}, {times.second(at)}
          </Text>
        </Row>
      ))}
    </Rows>
  );
}

export function AuditPage() {
  const { eventId, path } = useEvent();
  return (
    <Page title="Audit trail" back={{ to: path('settings'), label: 'Settings' }}>
      <Card title="Who did what and when" about="Newest first.">
        <Paged route="getEventAudit" request={{ eventId }} empty={<Empty title="Nothing has happened yet" />}>
          {(entries) => <AuditTrail entries={entries} linked />}
        </Paged>
      </Card>
    </Page>
  );
}
