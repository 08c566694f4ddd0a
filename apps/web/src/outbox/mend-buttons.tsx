import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { RequestOf } from '#contract';
import { useCatalogs } from '../api/catalogs';
import { useEvent } from '../event/context';
import { describeEntry } from '../session/entries';
import { runsQuery } from '../session/run-cache';
import { record } from '../session/use-run';
import { ActionButton } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Lines } from '../ui/problem';
import { dotted } from '../ui/words';
import { type Move, waysToMend } from './mend';

interface Props {
  /** One test's refused entries, in order. */
  requests: RequestOf<'recordResult'>[];
  /** Told the keys of those that are now on their way again. */
  onMended: (keys: (string | undefined)[]) => void;
}

export function MendButtons({ requests, onMended }: Props) {
  const [{ body, ...address }] = requests;
  const run = useQuery(runsQuery(address)).data?.at(-1);
  const { byHash } = useCatalogs(useEvent().eventId, run ? [run.catalogHash] : []);
  const catalog = run && byHash[run.catalogHash];
  const test = catalog?.tests.find(({ id }) => id === address.testId);
  if (!run || !catalog || !test || run.attempt !== (body.attempt ?? 1)) return null;

  const mine = requests.map((request) => request.body);
  const { rest, instead } = waysToMend({ catalogHash: run.catalogHash, catalog, test }, run, mine);
  function make(moves: Move[]) {
    for (const { seen, action, comment } of moves) record(address, seen, action, comment);
    onMended(moves.map(({ repeats }) => repeats));
  }
  const first = rest.at(0)?.action;
  return (
    <>
      {first && (
        <ActionButton
          size="xs"
          variant="filled"
          local
          label={`Record the rest${first.type === 'step' ? `, from step ${first.step}` : ''}`}
          run={() => make(rest)}
        />
      )}
      {instead.length > 0 && (
        <DialogButton label="Record mine instead" button={{ size: 'xs' }}>
          <Form local submit="Undo theirs and record mine" color="red" onSubmit={() => make(instead)}>
            <div>
              <Text size="sm">
                Their answers stay in the history as undone. This is then recorded in your name:
              </Text>
              <Lines
                lines={instead
                  .filter(({ repeats }) => repeats)
                  .map(({ action, comment }) => dotted(describeEntry(action), comment))}
              />
            </div>
          </Form>
        </DialogButton>
      )}
    </>
  );
}
