import { useSuspenseQuery } from '@tanstack/react-query';
import { queryOfAll } from '../api/queries';
import { useEvent } from '../event/context';

/** My company's. An organiser has none. */
export function useMyDevices() {
  const { eventId, company } = useEvent();
  return useSuspenseQuery({
    ...queryOfAll('listDevices', { eventId, query: { companyId: company?.id ?? 'none' } }),
    ...(!company && { queryFn: () => [] }),
  }).data;
}
