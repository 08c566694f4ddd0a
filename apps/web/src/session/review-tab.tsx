import { Alert, Anchor, Badge, Group, Radio, SimpleGrid, Stack, Text, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { Link } from 'react-router';
import { findTest } from '#catalog';
import type { Ruling, SessionView, VerdictCounts } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { useOutbox } from '../outbox/outbox';
import { SessionReport } from '../reports/report-cards';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { ReviewBadge, VerdictBadge, VerdictTally } from '../ui/verdict';
import { count, dotted, ownerOf } from '../ui/words';
import { useSession } from './context';

function SheetSummary({ sheet: { technology, tests } }: { sheet: SessionView['sheets'][number] }) {
  const { catalog, path } = useEvent();
  const { id } = useSession();
  const runs = tests.flatMap(({ run }) => (run && (run.length > 0 || run.attempt > 1) ? run : []));
  const counts: Partial<VerdictCounts> = {};
  for (const { verdict } of runs) counts[verdict ?? 'running'] = (counts[verdict ?? 'running'] ?? 0) + 1;
  const untouched = tests.filter(({ applicable, run }) => applicable && !run?.length).length;
  const rows = (some: typeof runs) =>
    some.length > 0 && (
      <Rows>
        {some.map(({ testId, verdict }) => (
          <Row
            key={testId}
            title={findTest(catalog, testId).title}
            about={testId}
            to={path('sessions', id, 'tests', technology, testId)}
          >
            <VerdictBadge verdict={verdict ?? 'running'} />
          </Row>
        ))}
      </Rows>
    );
  return (
    <Card
      title={`Results on ${technology}`}
      about={untouched > 0 && `${count(untouched, 'test')} not run`}
      actions={<VerdictTally counts={counts} />}
    >
      {runs.length > 0 && (
        <>
          {rows(runs.filter(({ verdict }) => verdict !== 'OK'))}
          {counts.OK && (
            <Text component="details" size="sm" open={runs.length <= 8}>
              <summary>{count(counts.OK, 'test')} passed</summary>
              {rows(runs.filter(({ verdict }) => verdict === 'OK'))}
            </Text>
          )}
        </>
      )}
    </Card>
  );
}

function Devices() {
  const { devices, revisions } = useSession();
  return (
    <Card title="Devices">
      <Rows>
        {devices.map((device) => {
          const revision = revisions.find(({ id }) => id === device.revisionId);
          return (
            <Row
              key={device.id}
              title={device.name}
              about={dotted(
                device.role,
                ownerOf(device),
                revision?.hardware && `hardware ${revision.hardware}`,
                revision?.software && `software ${revision.software}`,
              )}
            >
              {revision?.deviations.map((id) => (
                <Badge key={id} color="yellow">
                  Deviation: {id}
                </Badge>
              ))}
            </Row>
          );
        })}
      </Rows>
    </Card>
  );
}

/** The version at the time the dialog opened: what changes behind it is not approved unseen. */
function useVersionRead() {
  const { id, version } = useSession();
  return useState({ sessionId: id, version })[0];
}

function ApproveForm() {
  const { sessionId, version } = useVersionRead();
  const [comment, setComment] = useInputState('');
  return (
    <Form
      submit="Approve"
      color="green"
      onSubmit={() =>
        api.approveSession({ sessionId, body: { version, comment: comment.trim() || undefined } })
      }
    >
      <Text size="sm">
        You approve these results for your company. Any later change withdraws the approval.
      </Text>
      <Textarea label="Comment, if any" value={comment} onChange={setComment} />
    </Form>
  );
}

function DisputeForm() {
  const sessionId = useSession().id;
  const [comment, setComment] = useInputState('');
  return (
    <Form submit="Dispute" color="red" onSubmit={() => api.disputeSession({ sessionId, body: { comment } })}>
      <Textarea
        label="What is wrong?"
        description="The organiser reads this, and rules."
        required
        rows={4}
        data-autofocus
        value={comment}
        onChange={setComment}
      />
    </Form>
  );
}

function RulingForm() {
  const { sessionId, version } = useVersionRead();
  const form = useForm({ initialValues: { outcome: 'upheld' as Ruling['outcome'], text: '' } });
  return (
    <Form submit="Rule" onSubmit={() => api.ruleOnSession({ sessionId, body: { ...form.values, version } })}>
      <Radio.Group label="The results are" {...form.getInputProps('outcome')}>
        <Stack gap="xs" mt="xs">
          <Radio value="upheld" label="Upheld: they count as if approved" />
          <Radio value="annulled" label="Annulled: they stay out of totals and reports" />
        </Stack>
      </Radio.Group>
      <Textarea label="Reasons" required rows={4} {...form.getInputProps('text')} />
    </Form>
  );
}

function Approvals() {
  const { company, isOrganiser, times, path } = useEvent();
  const { id, devices, approvals, review, ruling, kind, sheets } = useSession();
  const unsent = useOutbox().some(({ request }) => request.sessionId === id);
  const companies = new Map(
    devices.flatMap((device) => (device.company ? [[device.company.id, device.company.name] as const] : [])),
  );
  const mine = approvals.find(({ companyId }) => companyId === company?.id)?.decision;
  const started = sheets.some(({ tests }) => tests.some(({ run }) => run));
  return (
    <Card
      title="Approval"
      about="Each company approves. Any later change withdraws the approvals."
      actions={<ReviewBadge review={review} />}
    >
      <Rows>
        {[...companies].map(([companyId, name]) => {
          const stance = approvals.find((of) => of.companyId === companyId);
          return (
            <Row
              key={companyId}
              title={name}
              about={stance && dotted(stance.comment, stance.author, times.moment(stance.at))}
            >
              {stance ? <ReviewBadge review={stance.decision} /> : <Badge color="gray">No answer</Badge>}
            </Row>
          );
        })}
      </Rows>
      {ruling && (
        <Alert role="note" title={`${ruling.author} ruled: ${ruling.outcome}`}>
          {ruling.text}
        </Alert>
      )}
      {unsent && (
        <Alert color="yellow">
          Some of your entries are not on record yet. You can approve once they are sent or discarded.
        </Alert>
      )}
      {!started && (
        <Text size="sm" c="dimmed">
          There is nothing to approve yet.{' '}
          <Anchor component={Link} to={path('sessions', id, 'tests')} inherit underline="always">
            Run the tests
          </Anchor>
        </Text>
      )}
      {started && (
        <Group gap="xs">
          {company && !ruling && mine !== 'approved' && (
            <DialogButton
              label="Approve the results"
              button={{ variant: 'filled', color: 'green', disabled: unsent }}
            >
              <ApproveForm />
            </DialogButton>
          )}
          {company && !ruling && mine !== 'disputed' && kind !== 'practice' && (
            <DialogButton label="Dispute the results">
              <DisputeForm />
            </DialogButton>
          )}
          {isOrganiser && review !== 'approved' && (
            <DialogButton
              label="Rule on the results"
              button={{ variant: review === 'disputed' ? 'filled' : 'default' }}
            >
              <RulingForm />
            </DialogButton>
          )}
        </Group>
      )}
    </Card>
  );
}

export function ReviewTab() {
  const session = useSession();
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Stack>
        {session.sheets.map((sheet) => (
          <SheetSummary key={sheet.technology} sheet={sheet} />
        ))}
      </Stack>
      <Stack>
        <Approvals />
        <SessionReport session={session} />
        <Devices />
      </Stack>
    </SimpleGrid>
  );
}
