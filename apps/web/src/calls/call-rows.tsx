import { Anchor, Badge, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { CallView, NamedDevice } from '#contract';
import type { ItemOf } from '../api/queries';
import { useEvent } from '../event/context';
import { WithdrawButton } from '../evidence/withdrawal';
import { changeSession } from '../session/consent';
import { Row, Rows } from '../ui/lists';
import { dotted } from '../ui/words';
import { CALL_KINDS, describeCall } from './call-words';

function endsOf(devices: NamedDevice[]) {
  const named = (role: string) =>
    devices
      .filter((device) => device.role === role)
      .map(({ name, company }) => (company ? `${name} (${company.name})` : name))
      .join(' or ');
  return `${named('IVS')} ↔ ${named('PSAP')}`;
}

export function CallRows({ calls, inSession }: { calls: ItemOf<'listCalls'>[]; inSession?: boolean }) {
  const { times, path } = useEvent();
  // A log's time without a zone is shown as it was written.
  const when = ({ time, at }: CallView) =>
    time && !/T.*(Z|[+-]\d\d:\d\d)$/.test(time)
      ? time.replace('T', ' ')
      : `${times.day(time ?? at)}, ${times.second(time ?? at)}`;
  const severalIvs = new Set(calls.map(({ ivsId }) => ivsId)).size > 1;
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
            about={
              <>
                {(!inSession || severalIvs) && <div>{endsOf(call.devices)}</div>}
                {dotted(
                  when(call),
                  technology,
                  testId,
                  line === null ? author : `line ${line} of a log`,
                  ...Object.entries(notes).map(([name, text]) => (name === 'round' ? `round ${text}` : text)),
                )}
              </>
            }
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
                <WithdrawButton
                  what="the call"
                  run={(body) => changeSession('withdrawCall', { sessionId, callId: String(id), body })}
                >
                  The call stops counting, and stays on record.
                </WithdrawButton>
              )}
            </Group>
          </Row>
        );
      })}
    </Rows>
  );
}
