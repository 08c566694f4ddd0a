import { Alert, Anchor } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { queryOf, useMe } from '../api/queries';
import { useEvent } from '../event/context';

const MOST_SHOWN = 3;

/** On every page: my company's approvals, or the rulings, that someone else's change has withdrawn. */
export function WithdrawalNotice() {
  const { eventId, role, path, times } = useEvent();
  const me = useMe();
  const [dismissed, setDismissed] = useLocalStorage<string[]>({
    key: `withdrawals-seen:${me?.id}:${eventId}`,
    defaultValue: [],
    getInitialValueInEffect: false,
  });
  const all =
    useQuery({ ...queryOf('listWithdrawals', { eventId }), enabled: role !== 'observer' }).data ?? [];
  return all
    .filter(({ sessionId, at, author }) => author !== me?.name && !dismissed.includes(sessionId + at))
    .slice(0, MOST_SHOWN)
    .map(({ sessionId, devices, of, author, at }) => (
      <Alert
        key={sessionId}
        color="yellow"
        role="status"
        mb="md"
        py="xs"
        title={of ? "Your company's approval was withdrawn" : 'A ruling was withdrawn'}
        withCloseButton
        closeButtonLabel="Dismiss the notice"
        onClose={() => setDismissed([...dismissed, sessionId + at])}
      >
        {author} changed the session of {devices.join(' and ')} on {times.moment(at)}.{' '}
        <Anchor component={Link} to={path('sessions', sessionId, 'history')} inherit underline="always">
          See what changed
        </Anchor>
      </Alert>
    ));
}
