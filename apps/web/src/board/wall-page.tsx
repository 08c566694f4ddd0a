import { Button, Grid, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useEffect } from 'react';
import { Link } from 'react-router';
import type { AnonymousTotals } from '#contract';
import { LINE_ONLY_MEANING } from '#test-run';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { dateRange } from '../event/time';
import { ConnectionNotice } from '../shell/connection-notice';
import { Card, Page } from '../ui/page';
import { count, dotted } from '../ui/words';
import classes from './board.module.css';
import { Figures, MostFailed, PooledKpis, useResults } from './totals';
import { useFitToScreen } from './use-fit-to-screen';

function coverageText({ sessions, waiting, changed }: AnonymousTotals['coverage']) {
  const reason =
    'results appear in groups that hide each company, and the latest group waits for the next or for the final report';
  return [
    sessions > 0
      ? `These figures cover ${count(sessions, 'session')}.`
      : 'These figures cover no session yet.',
    waiting > 0 && `${count(waiting, 'approved session waits', 'approved sessions wait')}: ${reason}.`,
    changed > 0 && `${count(changed, 'session has', 'sessions have')} been reopened or annulled since.`,
  ]
    .filter(Boolean)
    .join(' ');
}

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
      <Figures
        progress={totals.progress}
        results={results}
        simulated={simulated}
        testsLabel="Tests done in the sessions covered"
      />
      <Text fw={550}>{coverageText(totals.coverage)}</Text>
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
  const wall = useFitToScreen();
  // A message left from another page may name a vendor.
  useEffect(() => void notifications.clean(), []);
  return (
    <>
      <ConnectionNotice />
      <main ref={wall} className={classes.wall}>
        <AnonymousBoard link={{ to: path(), label: 'Leave' }} />
      </main>
    </>
  );
}
