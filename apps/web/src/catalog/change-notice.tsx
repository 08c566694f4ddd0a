import { Alert, Anchor, Text } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { describeDifference } from '#catalog';
import { queryOf, useMe } from '../api/queries';
import { useEvent } from '../event/context';
import { count, dotted } from '../ui/words';

const MOST_COUNTED = 20;
const MOST_NAMED = 3;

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
  const named = latest.differences.slice(0, MOST_NAMED);
  const more = latest.differences.length - named.length;
  return (
    <Alert
      role="status"
      mb="md"
      py="xs"
      styles={{ body: { gap: 2 } }}
      title="The catalogue has changed"
      withCloseButton
      closeButtonLabel="Dismiss the notice"
      onClose={() => setSeen(latest.id)}
    >
      <Text size="sm" lineClamp={3}>
        {dotted(latest.author, times.moment(latest.at), latest.note)}
      </Text>
      <Text size="sm" lineClamp={2}>
        {dotted(...named.map(describeDifference), more > 0 && `${more} more`)}
      </Text>
      <Anchor component={Link} to={path('catalogue', 'changes')} size="sm" underline="always">
        {earlier.length > 0 ? `See this and ${count(earlier.length, 'earlier change')}` : 'See all changes'}
      </Anchor>
    </Alert>
  );
}
