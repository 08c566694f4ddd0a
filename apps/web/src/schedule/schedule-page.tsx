import { Button, Paper } from '@mantine/core';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useAll, useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { DialogButton } from '../ui/form';
import { Page } from '../ui/page';
import { CalendarForm } from './calendar-form';
import { PairForm } from './placing-forms';
import { ScheduleGrid } from './schedule-grid';
import type { Placed } from './session-card';
import { hasResults, SessionStanding } from './session-rows';
import { useScheduleView } from './use-schedule-view';

function Day() {
  const { eventId, isOrganiser, path } = useEvent();
  const { slots, show } = useScheduleView();
  const query = { mine: show === 'mine', from: slots.at(0)?.startsAt, until: slots.at(-1)?.endsAt };
  const sessions = useAll('listSessions', { eventId, query }).flatMap((session): Placed[] =>
    session.slot
      ? [
          {
            ...session,
            slot: session.slot,
            filler: session.filler && !hasResults(session),
            movable: isOrganiser && session.status === 'confirmed' && !session.filler && !hasResults(session),
            to: session.results ? path('sessions', session.id) : undefined,
            badges: <SessionStanding session={session} />,
          },
        ]
      : [],
  );
  return (
    <ScheduleGrid
      sessions={sessions}
      move={(sessionId, body) => api.moveSession({ sessionId, body })}
      removal={(sessionId) => (
        <ActionButton
          {...SMALL}
          color="red"
          label="Cancel the session"
          confirm="Both companies lose this session."
          run={() => api.cancelSession({ sessionId })}
        />
      )}
    />
  );
}

export function SchedulePage() {
  const { eventId, isOrganiser, company, times } = useEvent();
  // Practice sessions have no slot, and come last.
  const isEmpty = !useApi('listSessions', { eventId, query: { limit: 1 } }).items.at(0)?.slot;
  const actions = company ? (
    <>
      <DialogButton label="Add to my calendar">
        <CalendarForm companyId={company.id} />
      </DialogButton>
      <Button component={Link} to="partners">
        Find a partner
      </Button>
    </>
  ) : (
    <>
      <DialogButton label="Book a session">
        <PairForm
          submit="Book"
          several
          book={({ ivsIds, psapId, ...place }) =>
            api.createSession({ eventId, body: { deviceIds: [...ivsIds, psapId], ...place } })
          }
        />
      </DialogButton>
      <Button component={Link} to="draft">
        {isEmpty ? 'Plan the schedule' : 'Replan'}
      </Button>
    </>
  );
  return (
    <Page
      title="Schedule"
      about={`Times in ${times.zone}.${isOrganiser ? ' Vendors see a change at once.' : ''}`}
      actions={actions}
    >
      {isEmpty ? (
        <Paper withBorder>
          <Empty title="Nothing is scheduled yet">
            {isOrganiser
              ? 'Plan the schedule once the IFS forms are in.'
              : 'The organiser has not published it. Meanwhile you can find a partner yourself.'}
          </Empty>
        </Paper>
      ) : (
        <Day />
      )}
    </Page>
  );
}
