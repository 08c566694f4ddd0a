import { Badge } from '@mantine/core';
import type { DraftSession } from '#contract';
import { api } from '../api/client';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Sliced } from '../ui/paged';
import { pairName } from '../ui/words';
import { ScheduleGrid } from './schedule-grid';

const CHANGES = { added: ['New', 'green'], moved: ['Moved', 'yellow'], dropped: ['Dropped', 'red'] };

function ChangeBadge({ change }: Pick<DraftSession, 'change'>) {
  return change !== 'kept' && <Badge color={CHANGES[change][1]}>{CHANGES[change][0]}</Badge>;
}

/** What publishing would upset, and the draft as a grid. */
export function DraftSessions({ isReplan }: { isReplan: boolean }) {
  const { eventId, times } = useEvent();
  const sessions = useAll('listDraftSessions', { eventId });
  const upset = sessions.filter(
    ({ change, filler }) => !filler && (change === 'moved' || change === 'dropped'),
  );
  const move = (draftSessionId: string, body: object) =>
    api.moveDraftSession({ eventId, draftSessionId, body });
  const place = ({ slot, testBed }: Pick<DraftSession, 'slot' | 'testBed'>) =>
    times.slot(slot) + (testBed ? `, ${testBed}` : '');
  return (
    <>
      {upset.length > 0 && (
        <Card title="What changes for vendors">
          <Sliced name="changes" items={upset} limit={20}>
            {(some) => (
              <Rows>
                {some.map((session) => (
                  <Row
                    key={session.id}
                    title={pairName(session.devices)}
                    about={session.from ? `${place(session.from)} → ${place(session)}` : place(session)}
                  >
                    <ChangeBadge change={session.change} />
                    {session.change === 'dropped' && (
                      <ActionButton
                        {...SMALL}
                        label="Keep it"
                        run={() => move(session.id!, { slotId: session.slot.id })}
                      />
                    )}
                  </Row>
                ))}
              </Rows>
            )}
          </Sliced>
        </Card>
      )}
      <ScheduleGrid
        sessions={sessions
          .filter(({ change }) => change !== 'dropped')
          .map((session) => ({
            ...session,
            movable: !session.fixed && !session.filler,
            badges: isReplan && !session.filler && <ChangeBadge change={session.change} />,
          }))}
        move={move}
        removal={(draftSessionId) => (
          <ActionButton
            {...SMALL}
            color="red"
            label="Take it out"
            run={() => api.removeDraftSession({ eventId, draftSessionId })}
          />
        )}
      />
    </>
  );
}
