import { Alert, Button, Group } from '@mantine/core';
import { IconLock, IconLockOpen } from '@tabler/icons-react';
import { useStore } from '../api/store';
import { allowWithdrawing, consentFor, consents } from './consent';
import { useSession } from './context';

/** Any change withdraws the approvals, the partner's too, so a stray key must not make one. */
function useLock() {
  const { id, approvals, ruling, devices } = useSession();
  const allowed = consentFor(id, useStore(consents));
  const standing = [
    ...approvals
      .filter(({ decision }) => decision === 'approved')
      .map(({ companyId, at }) => {
        const company = devices.find((device) => device.company?.id === companyId)?.company;
        return { at, name: `the approval of ${company?.name}` };
      }),
    ...(ruling ? [{ at: ruling.at, name: "the organiser's ruling" }] : []),
  ];
  const newest = standing
    .map(({ at }) => at)
    .sort()
    .at(-1);
  return {
    atStake: new Intl.ListFormat('en-GB').format(standing.map(({ name }) => name)),
    locked: newest !== undefined && (allowed === 'none' || allowed < newest),
    allow: (yes: boolean) => allowWithdrawing(id, (yes && newest) || 'none'),
  };
}

/** Whether the session takes results from me now. */
export function useWritable(): boolean {
  const { status } = useSession();
  return !useLock().locked && status === 'confirmed';
}

export function LockNotice() {
  const { atStake, locked, allow } = useLock();
  if (!atStake) return null;
  const Icon = locked ? IconLock : IconLockOpen;
  return (
    <Alert color={locked ? 'gray' : 'yellow'} role="note" icon={<Icon size={18} />} py="xs">
      <Group justify="space-between" gap="xs">
        {locked
          ? `These results are locked. A change withdraws ${atStake}.`
          : `Your next change withdraws ${atStake}.`}
        <Button size="compact-xs" variant="default" onClick={() => allow(locked)}>
          {locked ? 'Allow changes' : 'Lock again'}
        </Button>
      </Group>
    </Alert>
  );
}
