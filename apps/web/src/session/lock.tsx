import { Alert, Button, Group } from '@mantine/core';
import { IconLock } from '@tabler/icons-react';
import { createStore, useStore } from '../api/store';
import { useEvent } from '../event/context';
import { useSession } from './context';

const unlocked = createStore('');

/** Any change withdraws the approvals, so a stray key must not make one. */
function useLock() {
  const { id, version, approvals, review, ruling } = useSession();
  const { company } = useEvent();
  const mark = `${id} ${version}`;
  const approved =
    review === 'approved' ||
    ruling !== null ||
    approvals.some(({ companyId, decision }) => companyId === company?.id && decision === 'approved');
  return { locked: useStore(unlocked) !== mark && approved, unlock: () => unlocked.set(mark) };
}

/** Whether the session takes results from me now. */
export function useWritable(): boolean {
  const { status } = useSession();
  return !useLock().locked && status === 'confirmed';
}

export function LockNotice() {
  const { locked, unlock } = useLock();
  const { ruling } = useSession();
  if (!locked) return null;
  return (
    <Alert color="gray" role="note" icon={<IconLock size={18} />} py="xs">
      <Group justify="space-between" gap="xs">
        {ruling
          ? 'The organiser has ruled on these results. A change withdraws the ruling.'
          : 'These results are approved. A change withdraws the approvals.'}
        <Button size="compact-xs" variant="default" onClick={unlock}>
          Allow changes
        </Button>
      </Group>
    </Alert>
  );
}
