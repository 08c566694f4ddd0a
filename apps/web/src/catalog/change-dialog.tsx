import { Alert, Checkbox, Fieldset, Group, Stack, Text, Textarea } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { isSame } from '#catalog';
import { api } from '../api/client';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton } from '../ui/action-button';
import { Loading } from '../ui/boundary';
import { Dialog, Form } from '../ui/form';
import { Lines, Problem } from '../ui/problem';
import { ChangePreview } from './change-preview';
import { type Choice, choose, firstChoices, type Proposal } from './choice';

function Choices({ choices, onChange }: { choices: Choice[]; onChange: (choices: Choice[]) => void }) {
  const change = (choice: Choice) => onChange(choose(choices, choice));
  return (
    <Fieldset legend="Catalogues in force, and the technologies of each">
      <Stack gap="sm">
        {choices.map((choice) => (
          <div key={choice.hash}>
            <Checkbox
              label={choice.version}
              description={choice.standard}
              checked={choice.used}
              onChange={({ target }) => change({ ...choice, used: target.checked })}
            />
            {choice.used && (
              <Group role="group" aria-label={`Technologies of ${choice.version}`} mt={8} pl={32}>
                {choice.offers.map((id) => (
                  <Checkbox
                    key={id}
                    size="xs"
                    label={id}
                    checked={choice.technologies.includes(id)}
                    onChange={({ target }) =>
                      change({
                        ...choice,
                        technologies: choice.offers.filter((of) =>
                          of === id ? target.checked : choice.technologies.includes(of),
                        ),
                      })
                    }
                  />
                ))}
              </Group>
            )}
          </div>
        ))}
      </Stack>
    </Fieldset>
  );
}

interface Props {
  /** Makes the proposal anew, on what another organiser has put in force since. */
  onRenew: () => unknown;
  onDone?: () => unknown;
}

function ChangeForm({
  proposal,
  onRenew,
  onDone,
  note,
  children,
}: Props & { proposal: Proposal; note: string; children: ReactNode }) {
  const { event, eventId } = useEvent();
  const { from, incoming, settled } = proposal;
  const [choices, setChoices] = useState(() => firstChoices(proposal));
  const catalogs = choices
    .filter(({ used }) => used)
    .map(({ hash, technologies }) => ({ hash, technologies }));
  const isWhole = catalogs.length > 0 && catalogs.every(({ technologies }) => technologies.length > 0);
  // What I am putting in force may reach me by the socket before the answer does.
  const overtaken = !isSame(event.catalogs, from.toJSON()) && !isSame(event.catalogs, catalogs);
  const isChange = !isSame(catalogs, from.toJSON());
  const wanted = isWhole && isChange && !overtaken;
  const { data: preview, error } = useQuery({
    ...queryOf('previewCatalogs', { eventId, body: { catalogs } }),
    enabled: wanted,
    gcTime: 0,
  });

  async function putInForce() {
    const replaces = from.toJSON();
    await api.setCatalogs({ eventId, body: { catalogs, replaces, note: note.trim() || undefined } });
    await onDone?.();
  }

  return (
    <Form
      submit="Put in force"
      done="The change is in force."
      disabled={!wanted || !preview}
      onSubmit={putInForce}
    >
      {incoming?.notices && (
        <Lines lines={incoming.notices.filter((line) => !line.includes(' run by hand'))} />
      )}
      {settled ? (
        <Text size="sm">This makes the revision {incoming?.version}.</Text>
      ) : (
        <Choices choices={choices} onChange={setChoices} />
      )}
      {overtaken ? (
        <Alert color="yellow" title="Another organiser has changed the catalogues">
          <Text size="sm" mb="xs">
            The event now has {event.catalogVersion}. Your change is kept, and is not in force yet.
          </Text>
          <ActionButton size="xs" local label="Preview again" run={onRenew} />
        </Alert>
      ) : !isWhole ? (
        <Text size="sm">Tick at least one catalogue, and a technology for each.</Text>
      ) : !isChange ? (
        <Text size="sm">This is what is in force now.</Text>
      ) : preview ? (
        <ChangePreview preview={preview} />
      ) : error ? (
        <Problem error={error} />
      ) : (
        <Loading />
      )}
      {children}
    </Form>
  );
}

/** Previews a proposal and puts it in force. The note outlasts the dialog until then. */
export function ChangeDialog({
  proposal,
  onClose,
  onRenew,
  onDone,
}: Props & { proposal: Proposal | undefined; onClose: () => void }) {
  const [note, setNote] = useInputState('');
  return (
    <Dialog opened={proposal !== undefined} onClose={onClose} title={proposal?.title ?? ''} size="lg">
      {proposal && (
        <ChangeForm
          key={JSON.stringify([proposal.from, proposal.incoming?.hash])}
          proposal={proposal}
          note={note}
          onRenew={onRenew}
          onDone={() => {
            setNote('');
            return onDone?.();
          }}
        >
          <Textarea
            label="Note for everyone in the event"
            description="Why it changes. It is shown with the list of what changed."
            value={note}
            onChange={setNote}
          />
        </ChangeForm>
      )}
    </Dialog>
  );
}
