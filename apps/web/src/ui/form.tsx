import { Button, type ButtonProps, Group, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { createContext, type ReactNode, use } from 'react';
import { Boundary } from './boundary';
import { Problem, ProblemPlace } from './problem';
import { type ActionOptions, useAction } from './use-action';

const CloseDialog = createContext<(() => void) | null>(null);

interface FormProps extends ActionOptions {
  /** The button's label. */
  submit: string;
  onSubmit: () => unknown;
  color?: string;
  disabled?: boolean;
  /** In a dialog, which otherwise closes once the form has gone through. */
  stayOpen?: boolean;
  wide?: boolean;
  children?: ReactNode;
}

/** A form that shows its own progress and refusal, and keeps what was typed. */
export function Form({ submit, onSubmit, color, disabled, stayOpen, wide, children, ...options }: FormProps) {
  const close = use(CloseDialog);
  const action = useAction(onSubmit, options);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        action.start(undefined, () => stayOpen || close?.());
      }}
    >
      <Stack>
        {children}
        <Problem error={action.error} />
        <Group justify={close ? 'flex-end' : 'flex-start'} gap="xs">
          {close && (
            <Button variant="default" onClick={close}>
              Close
            </Button>
          )}
          <Button type="submit" color={color} disabled={disabled} loading={action.isPending} fullWidth={wide}>
            {submit}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

interface DialogProps {
  title: string;
  size?: string;
  children: ReactNode;
}

/** Its content is mounted when it opens, so a form in it starts afresh each time. */
export function Dialog({
  opened,
  onClose,
  title,
  size,
  children,
}: DialogProps & { opened: boolean; onClose: () => void }) {
  return (
    <Modal
      opened={opened}
      onClose={onClose}
      title={title}
      size={size}
      // See keep-focus.ts, which also copes with an opener that has gone.
      returnFocus={false}
      closeOnClickOutside={false}
      transitionProps={{ duration: 0 }}
    >
      <CloseDialog value={onClose}>
        <ProblemPlace mb="md" />
        <Boundary>{children}</Boundary>
      </CloseDialog>
    </Modal>
  );
}

export function DialogButton({
  label,
  title,
  size,
  button,
  children,
}: Partial<DialogProps> & { label: string; button?: ButtonProps & { 'aria-label'?: string } }) {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" {...button} onClick={open}>
        {label}
      </Button>
      <Dialog opened={opened} onClose={close} title={title ?? label} size={size}>
        {children}
      </Dialog>
    </>
  );
}
