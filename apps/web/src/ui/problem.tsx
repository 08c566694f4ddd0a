import { Alert, List } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { IconAlertCircle } from '@tabler/icons-react';
import { ApiError } from '#contract';
import { InputError, messageOf } from '#errors';

function partsOf(error: unknown): { message: string; problems: readonly string[] } {
  if (error instanceof ApiError) return error.problem;
  return { message: messageOf(error), problems: error instanceof InputError ? error.problems : [] };
}

export function Lines({ lines }: { lines: readonly string[] }) {
  if (lines.length === 0) return null;
  return (
    <List size="sm" mt={4}>
      {lines.map((line, index) => (
        <List.Item key={index}>{line}</List.Item>
      ))}
    </List>
  );
}

export function Problem({ error }: { error: unknown }) {
  if (!error) return null;
  const { message, problems } = partsOf(error);
  return (
    <Alert color="red" icon={<IconAlertCircle />}>
      {message}
      <Lines lines={problems} />
    </Alert>
  );
}

let lastProblem: string | undefined;

/** For an action that has no form to show its error in. It stays until it is closed, or the next one comes. */
export function notifyProblem(error: unknown): void {
  const { message, problems } = partsOf(error);
  // Only a few are shown at once, and old ones would keep a new one waiting for good.
  if (lastProblem) notifications.hide(lastProblem);
  lastProblem = notifications.show({
    color: 'red',
    title: message,
    message: <Lines lines={problems} />,
    autoClose: false,
  });
}

export function notifyDone(message: string): void {
  notifications.show({ color: 'green', message, role: 'status' });
}
