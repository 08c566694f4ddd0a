import { Alert, Anchor, Button, Grid, Paper, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useParams } from 'react-router';
import { fullIfs, type IfsAnswers, ifsItemsFor, testsOpenTo, validateIfs } from '#catalog';
import type { DeviceView, IfsChange } from '#contract';
import { BEARER_NAMES, bearerOf, BEARERS } from '#kpi';
import { refreshSoon } from '../api/refresh';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { Form } from '../ui/form';
import { Facts, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Lines, Problem } from '../ui/problem';
import { count } from '../ui/words';
import { DeviceNotice } from './device-notice';
import { answerName, IfsImport } from './ifs-import';
import { IfsRow } from './ifs-item';

function Submitted({ change: { device, changed, opened, closed, sessions } }: { change: IfsChange }) {
  const { path } = useEvent();
  const isFirst = changed.every(({ from }) => from === null);
  const lines = [
    ...changed.map(({ id, from, to }) => `${id}: ${answerName(from)} → ${answerName(to)}`),
    opened.length > 0 && `Now open: ${opened.join(', ')}`,
    closed.length > 0 && `Now closed: ${closed.join(', ')}`,
    sessions.length > 0 &&
      `This changes the sheets of ${count(sessions.length, 'session')}. Finished runs stay.`,
  ];
  return (
    <Alert color="green" role="status" title={`Submitted as revision ${device.revisions[0].number}`}>
      {!isFirst && <Lines lines={lines.filter((line) => line !== false)} />}
      <Anchor component={Link} to={path('devices', device.id)} size="sm" underline="always">
        Set its availability
      </Anchor>
    </Alert>
  );
}

/** The answers, saved as a draft with each change and in the order of the changes. */
function useDraft(device: DeviceView) {
  const [edited, setEdited] = useState<IfsAnswers>();
  const saving = useMutation({
    scope: { id: device.id },
    mutationFn: (answers: IfsAnswers) => api.saveIfsDraft({ deviceId: device.id, body: { answers } }),
    onSuccess: () => refreshSoon(['getDevice']),
  });
  const setAnswers = (answers: IfsAnswers) => {
    setEdited(answers);
    saving.mutate(answers);
  };
  return { answers: edited ?? device.ifsDraft ?? device.revisions[0].ifs ?? {}, setAnswers, saving };
}

function IfsForm({ device }: { device: DeviceView }) {
  const { catalogs, event, isManager } = useEvent();
  const { answers: given, setAnswers, saving } = useDraft(device);
  const [change, setChange] = useState<IfsChange>();
  const { role } = device;
  const catalog = catalogs.formFor(device.technologies);
  const items = ifsItemsFor(catalog, role);
  // An answer to an item that the catalogue has dropped would bar the form, with no row to mend it in.
  const answers: IfsAnswers = Object.fromEntries(
    items.flatMap(({ id }) => (given[id] ? [[id, given[id]]] : [])),
  );
  const { problems, deviations } = validateIfs(catalog, role, answers);
  const unanswered = items.filter(({ id }) => !answers[id]).length;
  const inScope = catalog.tests.filter(({ id }) => event.testsInScope.includes(id));
  const tests = testsOpenTo(catalog, role, answers).filter((id) => event.testsInScope.includes(id));
  const catalogOf = (itemId: string) =>
    catalogs.uses.find((use) => use.catalog.ifsItems.some(({ id }) => id === itemId))?.catalog ?? catalog;
  const parts = BEARERS.map((bearer) => ({
    bearer,
    own: items.filter(({ id }) => bearerOf(catalogOf(id)) === bearer),
  })).filter(({ own }) => own.length > 0);
  const isSubmitted =
    device.ifsSubmitted &&
    unanswered === 0 &&
    items.every(({ id }) => answers[id] === device.revisions[0].ifs?.[id]);

  return (
    <Grid>
      <Grid.Col span={{ base: 12, md: 8 }}>
        <Stack>
          {parts.map(({ bearer, own }) => (
            <Paper key={bearer} withBorder px="md">
              {parts.length > 1 && (
                <Title order={2} fz="lg" pt="md">
                  {BEARER_NAMES[bearer]}
                </Title>
              )}
              <Rows>
                {own.map((item) => (
                  <IfsRow
                    key={item.id}
                    item={item}
                    tests={inScope}
                    answer={answers[item.id]}
                    problem={answers[item.id] && problems.find(({ id }) => id === item.id)?.message}
                    onAnswer={(answer) => setAnswers({ ...answers, [item.id]: answer })}
                  />
                ))}
              </Rows>
            </Paper>
          ))}
        </Stack>
      </Grid.Col>
      <Grid.Col span={{ base: 12, md: 4 }}>
        <Stack pos="sticky" top="calc(var(--notices) + 16px)">
          <Card
            title="Your form"
            about={isSubmitted ? 'These answers are submitted.' : 'A draft, saved as you go.'}
          >
            <Facts
              facts={{
                Answered: `${items.length - unanswered} of ${items.length}`,
                'Tests open': `${tests.length} of ${inScope.length}`,
                Deviations: deviations.length,
              }}
            />
            <Text size="xs" c="dimmed">
              Tests open, given the right partner.
            </Text>
            {unanswered > 0 && (
              <Button
                variant="default"
                size="xs"
                w="fit-content"
                onClick={() => setAnswers({ ...fullIfs(catalog, role), ...answers })}
              >
                Answer Yes to the {unanswered} left
              </Button>
            )}
            <Problem error={saving.error} />
            {change && isSubmitted && <Submitted change={change} />}
            {isManager ? (
              <Form
                submit="Submit the IFS"
                wide
                disabled={problems.length > 0 || isSubmitted || saving.isPending}
                onSubmit={async () =>
                  setChange(await api.submitIfs({ deviceId: device.id, body: { answers } }))
                }
              />
            ) : (
              <Text size="sm">Your company admin submits the form.</Text>
            )}
          </Card>
          <IfsImport device={device} answers={answers} onImport={setAnswers} />
        </Stack>
      </Grid.Col>
    </Grid>
  );
}

export function IfsPage() {
  const { deviceId = '' } = useParams();
  const { path } = useEvent();
  const device = useApi('getDevice', { deviceId });
  return (
    <Page
      title={`IFS of ${device.name}`}
      about="The Interoperable Functions Statement says what your device can do, and so which tests apply."
      back={{ to: path('devices', deviceId), label: device.name }}
    >
      <DeviceNotice deviceId={deviceId} />
      <IfsForm key={deviceId} device={device} />
    </Page>
  );
}
