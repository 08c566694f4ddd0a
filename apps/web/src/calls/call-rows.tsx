import { Anchor, Badge, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { CallView } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Row, Rows } from '../ui/lists';
import { dotted } from '../ui/words';
import { CALL_KINDS, describeCall } from './call-words';

export function CallRows({ calls, inSession }: { calls: CallView[]; inSession?: boolean }) {
  const { times, path } = useEvent();
  // A log's time without a zone is shown as it was written.
  const when = ({ time, at }: CallView) =>
    time && !/T.*(Z|[+-]\d\d:\d\d)$/.test(time)
      ? time.replace('T', ' ')
      : `${times.day(time ?? at)}, ${times.second(time ?? at)}`;
  return (
    <Rows>
      {calls.map((call) => {
        const {
          id,
          sessionId,
          kind,
          technology,
          testId,
          line,
          author,
          traceId,
          simulated,
          counts,
          source,
          notes,
        } = call;
        return (
          <Row
            key={id}
            title={`${CALL_KINDS[kind]}: ${describeCall(call)}`}
            about={dotted(
              when(call),
              technology,
              testId,
              line === null ? author : `line ${line} of a log`,
              ...Object.values(notes),
            )}
          >
            <Group gap="xs">
              {simulated && <Badge color="gray">Simulated</Badge>}
              {!counts && <Badge color="yellow">Does not count</Badge>}
              {(traceId || !inSession) && (
                <Anchor
                  component={Link}
                  size="sm"
                  to={
                    traceId
                      ? path('sessions', sessionId, 'evidence', traceId)
                      : path('sessions', sessionId, 'calls')
                  }
                >
                  {traceId ? 'Show the call' : 'Session'}
                </Anchor>
              )}
              {inSession && counts && source !== 'simulator' && (
                <ActionButton
                  {...SMALL}
                  color="red"
                  label="Withdraw"
                  confirm="The call stops counting, and stays on record."
                  run={() => api.withdrawCall({ sessionId, callId: String(id), body: {} })}
                />
              )}
            </Group>
          </Row>
        );
      })}
    </Rows>
  );
}
