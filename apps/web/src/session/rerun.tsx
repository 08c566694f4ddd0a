import { Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import type { ResponseOf, RunSummary } from '#contract';
import { queryOf } from '../api/queries';
import { Loading } from '../ui/boundary';
import { Dialog, Form } from '../ui/form';
import { Lines, Problem } from '../ui/problem';
import { count } from '../ui/words';
import { changeSession } from './consent';
import { KeyButton } from './key-button';
import type { TestAddress } from './run-cache';

const SOURCES = { tester: 'recorded here', import: 'imported', simulator: 'from the simulator' } as const;

function consequences({ calls, callsOfNoTest, reopens }: ResponseOf<'previewRerun'>): string[] {
  const sources = (Object.keys(SOURCES) as (keyof typeof SOURCES)[]).filter((source) => calls[source] > 0);
  const total = sources.reduce((sum, source) => sum + calls[source], 0);
  const parts = sources.map((source) => `${calls[source]} ${SOURCES[source]}`).join(', ');
  return [
    ...(total > 0 ? [`${count(total, 'call')} will stop counting in every KPI: ${parts}.`] : []),
    ...reopens.map(
      ({ testId, verdict }) =>
        `${testId}${verdict ? ` loses its ${verdict} and` : ''} must be graded again, because its grade rested on these calls.`,
    ),
    ...(callsOfNoTest > 0
      ? [`${count(callsOfNoTest, 'call')} of no test will go on counting. The KPIs tab can withdraw calls.`]
      : []),
  ];
}

/** What a new attempt sets aside. It is read afresh, since people decide by it. */
export function SetAside({ address, verdict }: { address: TestAddress; verdict: RunSummary['verdict'] }) {
  const { data, error } = useQuery({ ...queryOf('previewRerun', address), staleTime: 0, gcTime: 0 });
  return (
    <div>
      <Text size="sm">
        This starts a new attempt, which then counts in place of the <b>{verdict}</b> that {address.testId}{' '}
        has now. Both stay on record.
      </Text>
      {data ? <Lines lines={consequences(data)} /> : error ? <Problem error={error} /> : <Loading />}
    </div>
  );
}

interface Props {
  address: TestAddress;
  attempt: number;
  verdict: RunSummary['verdict'];
  disabled: boolean;
}

export function RunAgain({ address, attempt, verdict, disabled }: Props) {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <KeyButton letter="E" disabled={disabled} onPress={open}>
        Run again
      </KeyButton>
      <Dialog opened={opened} onClose={close} title="Run again">
        <Form
          submit="Run again"
          onSubmit={() => changeSession('rerun', { ...address, body: { attempt: attempt + 1 } })}
        >
          <SetAside address={address} verdict={verdict} />
        </Form>
      </Dialog>
    </>
  );
}
