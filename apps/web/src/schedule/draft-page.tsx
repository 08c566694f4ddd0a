import { Alert, Paper, Text } from '@mantine/core';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { DraftView, JobView } from '#contract';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { DialogButton, Form } from '../ui/form';
import { JobProgress } from '../ui/job-progress';
import { Facts, Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { Lines } from '../ui/problem';
import { count, pairName } from '../ui/words';
import { DraftSessions } from './draft-sessions';
import { GenerateForm } from './generate-form';
import { PairForm } from './placing-forms';

function PublishForm({ draft }: { draft: DraftView }) {
  const { eventId, path } = useEvent();
  const navigate = useNavigate();
  const [{ version, changes }] = useState(draft);
  return (
    <Form
      submit="Publish now"
      done="The schedule is published."
      onSubmit={() => api.publishDraft({ eventId, body: { version } }).then(() => navigate(path('schedule')))}
    >
      <Text size="sm">
        This adds {count(changes.added, 'session')}, moves {changes.moved} and drops {changes.dropped}.
        Vendors see it at once.
      </Text>
    </Form>
  );
}

function Summary({ draft }: { draft: DraftView }) {
  const { eventId } = useEvent();
  const { pairs, upperBound, optimal, edited, changes, outgrown, warnings } = draft;
  const actions = (
    <>
      <ActionButton
        variant="subtle"
        color="red"
        label="Discard"
        confirm="The published schedule stays as it is."
        run={() => api.discardDraft({ eventId })}
      />
      <DialogButton label="Add a pair">
        <PairForm
          submit="Add"
          book={({ ivsIds: [ivsId], ...rest }) => api.addDraftSession({ eventId, body: { ivsId, ...rest } })}
        />
      </DialogButton>
      <DialogButton label="Generate again" size="xl">
        <GenerateForm />
      </DialogButton>
      <DialogButton label="Publish" button={{ variant: 'filled', disabled: outgrown.length > 0 }}>
        <PublishForm draft={draft} />
      </DialogButton>
    </>
  );
  return (
    <Card
      title="The draft"
      about={optimal ? 'Proven best.' : edited ? 'Edited by hand.' : 'The best found within the time limit.'}
      actions={actions}
    >
      <Facts
        facts={{
          Pairs: pairs,
          'At most possible': upperBound,
          'New sessions': changes.added,
          Moved: changes.moved,
          Dropped: changes.dropped,
          Unchanged: changes.kept,
        }}
      />
      {outgrown.length > 0 && (
        <Alert color="red" title="The event has changed since. Generate again to publish.">
          <Lines lines={outgrown} />
        </Alert>
      )}
      {warnings.length > 0 && (
        <Alert color="yellow" role="note" title="Left out">
          <Lines lines={warnings} />
        </Alert>
      )}
    </Card>
  );
}

export function DraftPage() {
  const { eventId, path, times } = useEvent();
  const { draft, job } = useApi('getDraft', { eventId });
  // A job that fails is no longer in the answer, and its reason must stay on the screen.
  const [followed, follow] = useState<JobView | null>(job);
  if (job && job.id !== followed?.id) follow(job);
  return (
    <Page
      title="Plan the schedule"
      about={`Only organisers see a draft. Times in ${times.zone}.`}
      back={{ to: path('schedule'), label: 'Schedule' }}
    >
      {followed && <JobProgress key={followed.id} job={followed} label="Planning" />}
      {!draft && !job && (
        <Paper withBorder p="md">
          <Text size="sm" mb="md">
            It pairs as many IVS and PSAP of different vendors as it can. A replan keeps the past and moves as
            little as possible.
          </Text>
          <GenerateForm />
        </Paper>
      )}
      {draft && <Summary draft={draft} />}
      {draft && (
        <DraftSessions isReplan={draft.changes.kept + draft.changes.moved + draft.changes.dropped > 0} />
      )}
      {draft && (
        <Card title="Pairs without a session">
          <Paged
            route="listUnpaired"
            request={{ eventId }}
            empty={<Empty title="Every pair has a session" />}
          >
            {(pairs) => (
              <Rows>
                {pairs.map(({ ivs, psap, message }) => (
                  <Row key={ivs.id + psap.id} title={pairName([ivs, psap])} about={message} />
                ))}
              </Rows>
            )}
          </Paged>
        </Card>
      )}
    </Page>
  );
}
