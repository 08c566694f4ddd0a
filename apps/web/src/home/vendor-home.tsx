import { Button, Paper, SimpleGrid, Stack } from '@mantine/core';
import { Link } from 'react-router';
import type { SessionListing } from '#contract';
import { useAll } from '../api/queries';
import { DeviceNotice } from '../devices/device-notice';
import { DeviceRows } from '../devices/device-rows';
import { useMyDevices } from '../devices/use-my-devices';
import { useEvent } from '../event/context';
import { hasBegun, isOver, useNow } from '../event/time';
import { ProposalButtons } from '../schedule/proposal-buttons';
import { hasResults, SessionRows } from '../schedule/session-rows';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { dotted } from '../ui/words';
import { UpcomingSession } from './upcoming-session';

/** The sessions under way and those of the next slot. A filler shows only where there is nothing else. */
function nowAndNext(sessions: SessionListing[], now: number): SessionListing[] {
  const ahead = sessions.filter(({ status, slot }) => status === 'confirmed' && slot && !isOver(slot, now));
  const preferred = (some: SessionListing[]) =>
    some.some(({ filler }) => !filler) ? some.filter(({ filler }) => !filler) : some;
  const later = preferred(ahead.filter(({ slot }) => !hasBegun(slot!, now)));
  return [
    ...preferred(ahead.filter(({ slot }) => hasBegun(slot!, now))),
    ...later.filter(({ slot }) => slot?.id === later[0].slot?.id),
  ];
}

export function VendorHome() {
  const { event, eventId, company, isMine, path, times } = useEvent();
  const now = useNow();
  const sessions = useAll('listSessions', { eventId, query: { mine: true } });
  const devices = useMyDevices();
  const upcoming = nowAndNext(sessions, now);
  const proposals = sessions.filter(({ status }) => status === 'proposed');
  const toAnswer = proposals.filter((session) =>
    session.devices.some((device) => isMine(device) && !device.accepted),
  );
  const sent = proposals.filter((session) => !toAnswer.includes(session));
  const toApprove = sessions.filter(
    (session) =>
      session.kind !== 'practice' &&
      !(upcoming.includes(session) && session.results?.verdicts.running) &&
      hasResults(session) &&
      (session.results?.review === 'open' || session.results?.review === 'disputed') &&
      !session.results.approvedBy.includes(company!.id),
  );
  const worked = sessions.filter(
    (session) =>
      !toApprove.includes(session) &&
      !upcoming.includes(session) &&
      (hasResults(session) || session.kind === 'practice'),
  );
  const link = (to: string, label: string, variant = 'default') => (
    <Button component={Link} to={path(to)} variant={variant}>
      {label}
    </Button>
  );
  const withoutIfs = devices.find(({ ifsSubmitted, withdrawn }) => !ifsSubmitted && !withdrawn);

  return (
    <Page title={company!.name} about={dotted(event.name, `times in ${times.zone}`)}>
      {devices.map(({ id }) => (
        <DeviceNotice key={id} deviceId={id} />
      ))}
      {upcoming.length > 0 ? (
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          {upcoming.map((session) => (
            <UpcomingSession key={session.id} session={session} />
          ))}
        </SimpleGrid>
      ) : (
        <Paper withBorder>
          {devices.length === 0 ? (
            <Empty title="Begin with your device" action={link('devices', 'Register a device', 'filled')}>
              Register your IVS or PSAP and fill in its IFS form. The form decides which tests apply.
            </Empty>
          ) : withoutIfs ? (
            <Empty
              title={`${withoutIfs.name} needs its IFS form`}
              action={link(`devices/${withoutIfs.id}/ifs`, 'Fill in the IFS', 'filled')}
            >
              It cannot be scheduled until the form is submitted.
            </Empty>
          ) : (
            <Empty title="No session ahead" action={link('schedule/partners', 'Find a partner')}>
              Sessions appear here when the organiser publishes the schedule. You can also pair up by
              yourself.
            </Empty>
          )}
        </Paper>
      )}
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Stack>
          {toAnswer.length > 0 && (
            <Card title="Waiting for your answer">
              <SessionRows sessions={toAnswer} actions={(session) => <ProposalButtons session={session} />} />
            </Card>
          )}
          <Card title="Waiting for your approval">
            {toApprove.length > 0 ? (
              <SessionRows sessions={toApprove} tab="review" />
            ) : (
              <Empty title="Nothing to approve">A session appears here once it has results.</Empty>
            )}
          </Card>
          {sent.length > 0 && (
            <Card title="Your proposals" about="Waiting for the partner.">
              <SessionRows sessions={sent} actions={(session) => <ProposalButtons session={session} />} />
            </Card>
          )}
        </Stack>
        <Stack>
          {devices.length > 0 && (
            <Card title="Your devices">
              <DeviceRows devices={devices} own />
            </Card>
          )}
          {worked.length > 0 && (
            <Card title="Your results">
              <SessionRows sessions={worked.toReversed()} limit={6} />
            </Card>
          )}
        </Stack>
      </SimpleGrid>
    </Page>
  );
}
