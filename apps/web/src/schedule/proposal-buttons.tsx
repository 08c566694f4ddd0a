import { Group } from '@mantine/core';
import type { SessionListing } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { ActionButton } from '../ui/action-button';

export function ProposalButtons({
  session: { id: sessionId, devices },
}: {
  session: Pick<SessionListing, 'id' | 'devices'>;
}) {
  const { isMine } = useEvent();
  if (!devices.some((device) => isMine(device) && !device.accepted))
    return (
      <ActionButton
        size="xs"
        label="Withdraw"
        done="The proposal is withdrawn."
        run={() => api.cancelSession({ sessionId })}
      />
    );
  return (
    <Group gap="xs">
      <ActionButton
        size="xs"
        variant="filled"
        label="Accept"
        done="You have accepted."
        run={() => api.acceptSession({ sessionId })}
      />
      <ActionButton
        size="xs"
        label="Decline"
        done="You have declined."
        run={() => api.declineSession({ sessionId })}
      />
    </Group>
  );
}
