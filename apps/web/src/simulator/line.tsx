import { Alert, Paper, Stack, Text } from '@mantine/core';
import { IconHelp } from '@tabler/icons-react';
import type { TestAddress } from '../session/run-cache';
import { Facts } from '../ui/lists';
import { useSimulator } from './use-simulator';

/** How a real device and the session's simulator reach each other. */
export function LineCard() {
  const { line } = useSimulator();
  if (!line?.simulator) return null;
  const { status, simulator } = line;
  if (!status) {
    return (
      <Alert color="yellow" role="note">
        This service has no SIP line, so its simulator cannot take a real device's calls. Ask the organiser.
      </Alert>
    );
  }
  const { role, longNumber, callers, directUri, dials, mayDial } = simulator;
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

/** What the simulator cannot tell from the line, and leaves to a person. */
export function LineQuestion({ address, step }: { address: TestAddress; step: number }) {
  const question = useSimulator().line?.tests.find(
    ({ technology, testId }) => technology === address.technology && testId === address.testId,
  )?.question;
  if (question?.step !== step) return null;
  return (
    <Alert color="yellow" icon={<IconHelp />} title="The simulator needs you for this step" mb="sm">
      Expected: {question.expected}. On the line: {question.seen}.
    </Alert>
  );
}
