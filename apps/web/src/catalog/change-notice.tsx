import { Alert, Anchor, Text } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { queryOf, useMe } from '../api/queries';
import { useEvent } from '../event/context';
import { count, dotted } from '../ui/words';
import { Differences } from './differences';

const MOST_COUNTED = 20;

/** The latest change to the catalogues, on every page until it is dismissed in this browser. */
export function ChangeNotice() {
  const { eventId, path, times } = useEvent();
  const [seen, setSeen] = useLocalStorage({
    key: `catalog-change-seen:${useMe()?.id}:${eventId}`,
    defaultValue: 0,
    getInitialValueInEffect: false,
  });
  const changes = useQuery(queryOf('listCatalogChanges', { eventId, query: { limit: MOST_COUNTED } })).data;
  const [latest, ...earlier] = changes?.items.filter(({ id }) => id > seen) ?? [];
  if (!latest) return null;
  return (
    <Alert
      role="status"
      mb="md"
      py="xs"
      title="The catalogue has changed"
      withCloseButton
      closeButtonLabel="Dismiss the notice"
      onClose={() => setSeen(latest.id)}
    >
      <Text size="sm" lineClamp={3}>
        {dotted(latest.author, times.moment(latest.at), latest.note)}
      </Text>
      <Differences of={latest.differences} most={3} />
      <Anchor component={Link} to={path('catalogue', 'changes')} size="sm" underline="always">
        {earlier.length > 0 ? `See this and ${count(earlier.length, 'earlier change')}` : 'See all changes'}
      </Anchor>
    </Alert>
  );
}
