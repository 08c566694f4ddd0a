import { Navigate } from 'react-router';
import { useMe } from '../api/queries';

export const LAST_EVENT = 'event';

/** Opens my only event, or the one I last had open. */
export function StartPage() {
  const ids = useMe()?.memberships.map(({ event }) => event.id) ?? [];
  const id = ids.length === 1 ? ids[0] : ids.find((of) => of === localStorage.getItem(LAST_EVENT));
  return <Navigate to={id ? `/events/${id}` : '/events'} replace />;
}
