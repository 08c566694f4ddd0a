import { Button, Grid, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useEffect } from 'react';
import { Link } from 'react-router';
import { LINE_ONLY_MEANING } from '#test-run';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { dateRange } from '../event/time';
import { ConnectionNotice } from '../shell/connection-notice';
import { Card, Page } from '../ui/page';
import { count, dotted } from '../ui/words';
import classes from './board.module.css';
import { Figures, MostFailed, PooledKpis, useResults } from './totals';

/** It reads only the anonymous totals, whoever is signed in. */
function AnonymousBoard({ link }: { link: { to: string; label: string } }) {
  const { event, eventId } = useEvent();
  const totals = useApi('getAnonymousTotals', { eventId });
  const { results, simulated, control } = useResults(totals);
  const { companies, ivs, psaps } = totals.participation;
  const actions = (
    <>
      {control}
      <Button component={Link} to={link.to} variant="default">
        {link.label}
      </Button>
    </>
  );
  return (
    <Page
      title={event.name}
      about={dotted(
        dateRange(event),
        count(companies, 'company', 'companies'),
        `${ivs} IVS`,
        `${psaps} PSAP`,
      )}
      actions={actions}
    >
      <Figures progress={totals.progress} results={results} simulated={simulated} />
      {simulated && (
        <Text size="sm">
          An OK with a simulator may be line only: {LINE_ONLY_MEANING}. These totals do not count how many
          are, since that could single out a vendor.
        </Text>
      )}
      <Grid>
        <Grid.Col span={{ base: 12, md: 5 }}>
          <MostFailed results={results} />
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 7 }}>
          <Card title={simulated ? 'KPIs of simulated calls' : 'KPIs'}>
            <PooledKpis results={results} />
          </Card>
        </Grid.Col>
      </Grid>
      <Text size="xs" c="dimmed">
        {totals.statement} An OK may have had its main check skipped, and tests that the IFS forms rule out
        are not counted.
      </Text>
    </Page>
  );
}

export function ObserverHome() {
  return <AnonymousBoard link={{ to: useEvent().path('wall'), label: 'Wall screen' }} />;
}

export function WallPage() {
  const { path } = useEvent();
  // A message left from another page may name a vendor.
  useEffect(() => void notifications.clean(), []);
  return (
    <>
      <ConnectionNotice />
      <main className={classes.wall}>
        <AnonymousBoard link={{ to: path(), label: 'Leave' }} />
      </main>
    </>
  );
}
