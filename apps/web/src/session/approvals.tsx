import { Alert, Anchor, Badge, Group, Radio, Stack, Text, Textarea } from '@mantine/core';
import { type ChangeEvent, useState } from 'react';
import { Link } from 'react-router';
import type { Ruling } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { useDraft } from '../evidence/use-draft';
import { useOutbox } from '../outbox/outbox';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Lines } from '../ui/problem';
import { ReviewBadge } from '../ui/verdict';
import { count, dotted } from '../ui/words';
import { useSession } from './context';
import { useListedTests } from './sheet-tests';

/** The version at the time the dialog opened: what changes behind it is not approved unseen. */
function useVersionRead() {
  const { id, version } = useSession();
  return useState({ sessionId: id, version })[0];
}

/** A dialog's text, which is still there after a look at another tab. */
function useRemark(name: string) {
  const [text, setText] = useDraft(name, {});
  const onChange = (event: ChangeEvent<HTMLTextAreaElement>) => setText(event.target.value);
  return { text, field: { value: text, onChange }, forget: () => setText('') };
}

function MandatoryLeft() {
  const { sheets, kind } = useSession();
  const listed = useListedTests();
  const left = sheets
    .map((sheet) => ({
      technology: sheet.technology,
      ids: listed(sheet)
        .filter(({ group, applicable, run }) => group.mandatory && applicable && !run?.verdict)
        .map(({ testId }) => testId),
    }))
    .filter(({ ids }) => ids.length > 0);
  const total = left.flatMap(({ ids }) => ids).length;
  if (total === 0 || kind === 'practice') return null;
  return (
    <Alert
      color="yellow"
      role="note"
      title={`${count(total, 'mandatory test has', 'mandatory tests have')} no verdict`}
    >
      Every session is meant to run these. You can approve without them.
      <Lines lines={left.map(({ technology, ids }) => `${technology}: ${ids.join(', ')}`)} />
    </Alert>
  );
}

function ApproveForm() {
  const { sessionId, version } = useVersionRead();
  const { text, field, forget } = useRemark('approval');
  return (
    <Form
      submit="Approve"
      color="green"
      onSubmit={() =>
        api.approveSession({ sessionId, body: { version, comment: text.trim() || undefined } }).then(forget)
      }
    >
      <Text size="sm">
        You approve these results for your company. Any later change withdraws the approval.
      </Text>
      <MandatoryLeft />
      <Textarea label="Comment, if any" {...field} />
    </Form>
  );
}

function DisputeForm() {
  const sessionId = useSession().id;
  const { text, field, forget } = useRemark('dispute');
  return (
    <Form
      submit="Dispute"
      color="red"
      onSubmit={() => api.disputeSession({ sessionId, body: { comment: text } }).then(forget)}
    >
      <Textarea
        label="What is wrong?"
        description="The organiser reads this, and rules."
        required
        rows={4}
        data-autofocus
        {...field}
      />
    </Form>
  );
}

function RulingForm() {
  const { sessionId, version } = useVersionRead();
  const [outcome, setOutcome] = useState<Ruling['outcome']>('upheld');
  const { text, field, forget } = useRemark('ruling');
  return (
    <Form
      submit="Rule"
      onSubmit={() => api.ruleOnSession({ sessionId, body: { outcome, text, version } }).then(forget)}
    >
      <Radio.Group label="The results are" value={outcome} onChange={setOutcome}>
        <Stack gap="xs" mt="xs">
          <Radio value="upheld" label="Upheld: they count as if approved" />
          <Radio value="annulled" label="Annulled: they stay out of totals and reports" />
        </Stack>
      </Radio.Group>
      <Textarea label="Reasons" required rows={4} {...field} />
    </Form>
  );
}

export function Approvals() {
  const { company, isOrganiser, times, path } = useEvent();
  const { id, devices, approvals, review, ruling, kind, sheets, withdrawals = [] } = useSession();
  const unsent = useOutbox().some(({ request }) => request.sessionId === id);
  const companies = new Map(
    devices.flatMap((device) => (device.company ? [[device.company.id, device.company.name] as const] : [])),
  );
  const mine = approvals.find(({ companyId }) => companyId === company?.id)?.decision;
  const lostBy = (companyId: string | null) => {
    const lost = withdrawals.find(({ of }) => of === companyId);
    return lost && `withdrawn by a change that ${lost.author} made on ${times.moment(lost.at)}`;
  };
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
          const lost = lostBy(companyId);
          return (
            <Row
              key={companyId}
              title={name}
              about={
                stance
                  ? dotted(stance.comment, stance.author, times.moment(stance.at))
                  : lost && `Its approval was ${lost}.`
              }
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
      {lostBy(null) && <Text size="sm">The ruling was {lostBy(null)}.</Text>}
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
