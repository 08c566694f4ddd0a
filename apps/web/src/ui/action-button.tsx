import { Button, type ButtonProps, FileButton, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useRef } from 'react';
import { MIB } from '#contract';
import { InputError } from '#errors';
import { DialogButton, Form } from './form';
import { notifyProblem } from './problem';
import { type ActionOptions, useAction } from './use-action';

/** For a button in a row of a list. */
export const SMALL = { size: 'compact-sm', variant: 'subtle' } as const;

interface Props<Input> extends Omit<ButtonProps, 'children'>, Omit<ActionOptions, 'onError'> {
  label: string;
  run: (input: Input) => unknown;
}

/** With `confirm`, it first asks that question. */
export function ActionButton({
  label,
  run,
  done,
  local,
  confirm,
  ...button
}: Props<void> & { confirm?: string }) {
  const action = useAction(run, { done, local, onError: notifyProblem });
  if (confirm) {
    return (
      <DialogButton label={label} button={button}>
        <Form submit={label} color={button.color} onSubmit={() => run()} done={done}>
          <Text size="sm">{confirm}</Text>
        </Form>
      </DialogButton>
    );
  }
  return (
    <Button variant="default" {...button} loading={action.isPending} onClick={() => action.start()}>
      {label}
    </Button>
  );
}

/** Refuses a file before it is sent over a poor network in vain. */
export function checkSize(file: File, limit: number): void {
  if (file.size > limit) throw new InputError(`${file.name} is larger than the limit of ${limit / MIB} MiB.`);
}

export function UploadButton({
  label,
  run,
  done,
  local,
  accept,
  limit,
  ...button
}: Props<File> & { accept?: string; limit: number }) {
  const reset = useRef<() => void>(null);
  const action = useAction(
    (file: File) => {
      checkSize(file, limit);
      return run(file);
    },
    { done, local, onError: notifyProblem },
  );
  const choose = (file: File | null) => {
    if (file) action.start(file);
    reset.current?.();
  };
  return (
    <FileButton onChange={choose} accept={accept} resetRef={reset}>
      {(props) => (
        <Button
          variant="default"
          leftSection={<IconUpload size={16} />}
          {...button}
          {...props}
          loading={action.isPending}
        >
          {label}
        </Button>
      )}
    </FileButton>
  );
}
