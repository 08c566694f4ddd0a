import { Alert, Paper, Stack, Text } from '@mantine/core';
import { IconHelp } from '@tabler/icons-react';
import type { TestDescription, TestStep } from '#catalog';
import { imsTechnologies } from '#kpi';
import { useEvent } from '../event/context';
import { useSession } from '../session/context';
import type { TestAddress } from '../session/run-cache';
import { Facts } from '../ui/lists';
import { useSimulator } from './use-simulator';

/** How a real device and the session's simulator reach each other. */
export function LineCard() {
  const { line } = useSimulator();
  const overIms = imsTechnologies(useEvent().catalogs);
  const hasNgSheet = useSession().sheets.some(({ technology }) => overIms.includes(technology));
  if (!line?.simulator) return null;
  const { status, simulator } = line;
  if (!status) {
    return (
      <Alert color="yellow" role="note">
        This service has no SIP line, so its simulator cannot take a real device's calls. Ask the organiser.
      </Alert>
    );
  }
  const { role, longNumber, callers, directUri, dials, mayDial, testPsap } = simulator;
  const warning =
    status.trouble ??
    (!dials
      ? 'The simulator cannot call your device until it has a number or a SIP address.'
      : !mayDial && `The simulator may not dial ${dials} until the organiser allows it.`);
  return (
    <Paper withBorder p="sm" component="section" aria-label="SIP line" fz="sm">
      <Stack gap="xs">
        <Facts
          facts={{
            ...(role === 'PSAP' && {
              [`Call the simulator from ${callers.join(', ')}`]: callers.length > 0 && longNumber,
              'Call the simulator from anywhere': directUri,
            }),
            'It calls': dials,
            'Its NG-eCalls':
              hasNgSheet &&
              role === 'IVS' &&
              (testPsap
                ? 'Have a service URN, unless they would pass a trunk or a proxy. The address is marked as a test PSAP.'
                : 'Have no service URN until the organiser marks this address as a test PSAP.'),
          }}
        />
        {warning && (
          <Text size="sm" c="yellow.8" fw={550}>
            {warning}
          </Text>
        )}
      </Stack>
    </Paper>
  );
}

function useQuestion(address: TestAddress) {
  return useSimulator().line?.tests.find(
    ({ technology, testId }) => technology === address.technology && testId === address.testId,
  )?.question;
}

interface Props {
  address: TestAddress;
  test: TestDescription;
}

/** What the simulator cannot tell from the line or do at the real device, and leaves to a person. */
export function LineQuestion({ address, test, step }: Props & { step: TestStep }) {
  const question = useQuestion(address);
  if (question?.step !== step.number) return null;
  return (
    <Alert color="yellow" icon={<IconHelp />} title="The simulator needs you for this step" mb="sm">
      <Stack gap={4}>
        <div>
          Expected: {question.expected}. Seen: {question.seen}.
        </div>
        {step.type === 'stimulus' && (
          <>
            <div>Pre-test conditions: {test.preconditions.join(' ')}</div>
            <b>
              Choose Done once it has been carried out. If it cannot be, choose Not applicable: Fail gives NO.
            </b>
          </>
        )}
      </Stack>
    </Alert>
  );
}

/** A question can come before the simulator has anything to store, and the last attempt stands until then. */
export function QuestionBeforeRerun({ address, test }: Props) {
  const [first] = test.steps;
  if (useQuestion(address)?.step !== first.number) return null;
  return (
    <Alert color="yellow" icon={<IconHelp />} title="The simulator needs you to begin the next attempt">
      Choose Run again, and then answer step {first.number}: {first.text}
    </Alert>
  );
}
