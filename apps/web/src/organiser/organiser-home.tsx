import { SimpleGrid, Stack } from '@mantine/core';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { dateRange, hasBegun, isOver, useNow } from '../event/time';
import { hasResults, SessionRows } from '../schedule/session-rows';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { count, dotted } from '../ui/words';
import { Checklist } from './checklist';

export function OrganiserHome() {
  const { event, eventId, times } = useEvent();
  const now = useNow();
  const sessions = useAll('listSessions', { eventId }).filter(
    (session) => session.status === 'confirmed' && (!session.filler || hasResults(session)),
  );
  const about = dotted(dateRange(event), event.venue, `times in ${times.zone}`);
  if (sessions.length === 0) {
    return (
      <Page title={event.name} about={about} width={760}>
        <Checklist published={false} />
      </Page>
    );
  }

  const disputed = sessions.filter(({ results }) => results?.review === 'disputed');
  const overdue = sessions.filter(
    ({ slot, results }) => slot && isOver(slot, now) && results?.review === 'open',
  );
  const slot = sessions.find((session) => session.slot && !isOver(session.slot, now))?.slot;
  return (
    <Page title={event.name} about={about}>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Stack>
          <Card title="Waiting for your ruling">
            {disputed.length > 0 ? (
              <SessionRows sessions={disputed} tab="review" />
            ) : (
              <Empty title="No disputes" />
            )}
          </Card>
          <Card
            title={slot && hasBegun(slot, now) ? 'Under way' : 'Next slot'}
            about={slot && times.slot(slot)}
          >
            {slot ? (
              <SessionRows sessions={sessions.filter((session) => session.slot?.id === slot.id)} />
            ) : (
              <Empty title="No session is left">Sign the event's report once the results are approved.</Empty>
            )}
          </Card>
        </Stack>
        <Stack>
          {overdue.length > 0 && (
            <Card
              title="Ended, and not approved"
              about={`${count(overdue.length, 'session')}. A replan gives those without results another slot.`}
            >
              <SessionRows sessions={overdue} tab="review" limit={5} />
            </Card>
          )}
          <Checklist published={sessions.some(({ kind }) => kind === 'scheduled')} />
        </Stack>
      </SimpleGrid>
    </Page>
  );
}
