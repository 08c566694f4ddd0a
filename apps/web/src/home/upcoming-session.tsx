import { Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { SessionListing } from '#contract';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { hasBegun, useNow } from '../event/time';
import { SessionStanding } from '../schedule/session-rows';
import { addressOf, TimeLeft } from '../session/session-header';
import { Facts } from '../ui/lists';
import { ownerOf, pairName } from '../ui/words';

export function UpcomingSession({ session }: { session: SessionListing }) {
  const { isMine, times, path } = useEvent();
  const slot = session.slot!;
  const begun = hasBegun(slot, useNow());
  const partners = session.devices.filter((device) => !isMine(device));
  // Numbers are not in the schedule: only a session's own companies see them.
  const devices = useQuery(queryOf('getSession', { sessionId: session.id })).data?.devices;
  const far = devices?.findLast((device) => !isMine(device));
  return (
    <Paper
      withBorder
      p="md"
      component="section"
      aria-label={`${begun ? 'Now' : 'Next'}: ${pairName(session.devices)}`}
      bd={begun ? '1px solid blue.6' : undefined}
    >
      <Stack gap="sm" h="100%">
        <Group justify="space-between" gap="xs">
          <Text size="sm" c="dimmed">
            <Text span inherit fw={700} c={begun ? 'blue.7' : undefined}>
              {begun ? 'Now' : 'Next'}
            </Text>
            {` · ${times.slot(slot)}`}
          </Text>
          <TimeLeft slot={slot} />
        </Group>
        <Title order={2} fz={20}>
          {pairName(session.devices)}
        </Title>
        <Facts
          facts={{
            Partner: [...new Set(partners.map(ownerOf))].join(', '),
            'Test bed': session.testBed,
            [far?.role === 'IVS' ? 'Number to call back' : 'Number to dial']:
              far && (addressOf(far) ?? (far.simulated ? null : 'Ask your partner')),
          }}
        />
        <Group mt="auto" gap="xs" justify="space-between">
          <Button component={Link} to={path('sessions', session.id)} variant={begun ? 'filled' : 'default'}>
            Open the sheet
          </Button>
          <Group gap={4}>
            <SessionStanding session={session} />
          </Group>
        </Group>
      </Stack>
    </Paper>
  );
}
