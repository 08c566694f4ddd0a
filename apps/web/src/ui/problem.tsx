import { Alert, type AlertProps, List } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { IconAlertCircle } from '@tabler/icons-react';
import { type Ref, useEffect, useId } from 'react';
import { ApiError } from '#contract';
import { InputError, messageOf } from '#errors';
import { useStore } from '../api/store';
import { problemPlaces, shownProblem } from './problem-store';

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

export function Problem({ error, ...alert }: { error: unknown; ref?: Ref<HTMLDivElement> } & AlertProps) {
  if (!error) return null;
  const { message, problems } = partsOf(error);
  return (
    <Alert color="red" icon={<IconAlertCircle />} {...alert}>
      {message}
      <Lines lines={problems} />
    </Alert>
  );
}

/** For an action that has no form to show its error in. It stays until it is closed, or the next one comes. */
export function notifyProblem(error: unknown): void {
  shownProblem.set({ error, place: problemPlaces.at(-1) });
}

/** In a long dialog that is scrolled down. */
const reveal = (alert: HTMLElement | null) =>
  void (alert?.closest('[role=dialog]') && alert.scrollIntoView({ block: 'center' }));

/** Where `notifyProblem` shows. It takes room of its own, and so covers nothing. */
export function ProblemPlace(props: AlertProps) {
  const place = useId();
  const problem = useStore(shownProblem);
  useEffect(() => {
    problemPlaces.push(place);
    return () => void problemPlaces.splice(problemPlaces.indexOf(place), 1);
  }, [place]);
  if (!problem || (problem.place ?? place) !== place) return null;
  return (
    <Problem
      {...props}
      data-problem
      ref={reveal}
      error={problem.error}
      withCloseButton
      closeButtonLabel="Close"
      onClose={() => shownProblem.set(null)}
    />
  );
}

export function notifyDone(message: string): void {
  notifications.show({ color: 'green', message, role: 'status' });
}
