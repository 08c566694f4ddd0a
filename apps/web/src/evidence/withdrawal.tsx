import { Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import type { CommentView } from '#contract';
import { useEvent } from '../event/context';
import { SMALL } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { dotted } from '../ui/words';

interface Props {
  /** Such as "the comment". */
  what: string;
  /** What follows from it. */
  children: string;
  run: (body: { reason?: string }) => Promise<unknown>;
}

function WithdrawForm({ children, run }: Props) {
  const [reason, setReason] = useInputState('');
  return (
    <Form submit="Withdraw" color="red" onSubmit={() => run({ reason: reason.trim() || undefined })}>
      <Text size="sm">{children}</Text>
      <TextInput
        label="Reason (optional)"
        maxLength={500}
        data-autofocus
        value={reason}
        onChange={setReason}
      />
    </Form>
  );
}

export function WithdrawButton(props: Props) {
  return (
    <DialogButton label="Withdraw" title={`Withdraw ${props.what}`} button={{ ...SMALL, color: 'red' }}>
      <WithdrawForm {...props} />
    </DialogButton>
  );
}

/** Whether my company wrote it, and so may withdraw it. The organisers count as one. */
export function useIsOurs() {
  const { company } = useEvent();
  return ({ companyId }: { companyId: string | null }) => companyId === (company?.id ?? null);
}

export function Withdrawn({
  note,
}: {
  note: Pick<CommentView, 'withdrawnAt' | 'withdrawnBy' | 'withdrawalReason'>;
}) {
  const { times } = useEvent();
  return (
    note.withdrawnAt && (
      <Text size="sm" fw={550}>
        {dotted(`Withdrawn by ${note.withdrawnBy}`, times.moment(note.withdrawnAt), note.withdrawalReason)}
      </Text>
    )
  );
}
