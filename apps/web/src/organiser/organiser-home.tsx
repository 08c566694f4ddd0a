import { SimpleGrid, Stack } from '@mantine/core';
import type { RequestOf, Slot } from '#contract';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { dateRange, hasBegun, isOver, useNow } from '../event/time';
import { SessionRows } from '../schedule/session-rows';
import { Boundary } from '../ui/boundary';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { count, dotted } from '../ui/words';
import { Checklist } from './checklist';

type Filter = RequestOf<'listSessions'>['query'];

/** Confirmed sessions, without the fillers that nobody has used. */
const booked = (eventId: string, query: Filter) => ({
  eventId,
  query: { status: 'confirmed' as const, idle: false, ...query },
});

function useFirst(query: Filter) {
  return useApi('listSessions', booked(useEvent().eventId, { ...query, limit: 1 })).items.at(0);
}

function Disputes() {
  const request = booked(useEvent().eventId, { review: 'disputed' });
  return (
    <Card title="Waiting for your ruling">
      <Paged
        name="disputes"
        limit={10}
        route="listSessions"
        request={request}
        empty={<Empty title="No disputes" />}
      >
        {(sessions) => <SessionRows sessions={sessions} tab="review" />}
      </Paged>
    </Card>
  );
}

function NextSlot({ slot }: { slot: Slot }) {
  const { eventId, times } = useEvent();
  return (
    <Card title={hasBegun(slot, useNow()) ? 'Under way' : 'Next slot'} about={times.slot(slot)}>
      <Paged
        name="slot"
        limit={20}
        route="listSessions"
        request={booked(eventId, { slotId: slot.id })}
        empty={null}
      >
        {(sessions) => <SessionRows sessions={sessions} />}
      </Paged>
    </Card>
  );
}

function Overdue({ until }: { until: string }) {
  return (
    <Paged
      name="overdue"
      limit={5}
      route="listSessions"
      request={booked(useEvent().eventId, { review: 'open', until })}
      empty={null}
      frame={(list, total) => (
        <Card
          title="Ended, and not approved"
          about={`${count(total, 'session')}. A replan gives those without results another slot.`}
        >
          {list}
        </Card>
      )}
    >
      {(sessions) => <SessionRows sessions={sessions} tab="review" />}
    </Paged>
  );
}

export function OrganiserHome() {
  const { event, times } = useEvent();
  const now = useNow();
  const ended = event.slots.findLast((slot) => isOver(slot, now))?.endsAt;
  const [any, ahead, scheduled] = [useFirst({}), useFirst({ from: ended }), useFirst({ kind: 'scheduled' })];
  const about = dotted(dateRange(event), event.venue, `times in ${times.zone}`);
  if (!any) {
    return (
      <Page title={event.name} about={about} width={760}>
        <Checklist published={false} />
      </Page>
    );
  }
  return (
    <Page title={event.name} about={about}>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Stack>
          <Disputes />
          {ahead?.slot ? (
            <NextSlot slot={ahead.slot} />
          ) : (
            <Card title="Next slot">
              <Empty title="No session is left">Sign the event's report once the results are approved.</Empty>
            </Card>
          )}
        </Stack>
        <Stack>
          <Boundary>{ended && <Overdue until={ended} />}</Boundary>
          <Checklist published={scheduled !== undefined} />
        </Stack>
      </SimpleGrid>
    </Page>
  );
}
