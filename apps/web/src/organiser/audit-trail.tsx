import { Anchor, Text } from '@mantine/core';
import { Link } from 'react-router';
import type { AuditEntry } from '#contract';
import { useEvent } from '../event/context';
import { Empty } from '../ui/empty';
import { Cells, DataTable } from '../ui/lists';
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

export function AuditTrail({ entries, linked }: { entries: AuditEntry[]; linked?: boolean }) {
  const { times, path } = useEvent();
  return (
    <DataTable label="Audit trail" head={['When', 'Who', 'What', 'Detail']} minWidth={760}>
      {entries.map(({ id, at, author, action, detail, sessionId }) => {
        const what = action
          .replace(/[.-]/g, ' ')
          .replace(/\b(msd|ifs)\b/, (name) => name.toUpperCase())
          .replace(/^./, (first) => first.toUpperCase());
        return (
          <Cells
            key={id}
            cells={[
              <time key="at" dateTime={at} style={{ whiteSpace: 'nowrap' }}>
                {times.day(at)}, {times.second(at)}
              </time>,
              author,
              linked && sessionId ? (
                <Anchor key="what" component={Link} to={path('sessions', sessionId, 'history')} inherit>
                  {what}
                </Anchor>
              ) : (
                what
              ),
              <Text key="detail" size="xs" c="dimmed" maw={620}>
                {inWords(detail).replace(INSTANT, times.moment)}
              </Text>,
            ]}
          />
        );
      })}
    </DataTable>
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
