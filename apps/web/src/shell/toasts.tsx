import { useNotifications } from '@mantine/notifications';
import { Suspense, useState } from 'react';
import { toastPart } from '../parts';

/** Mounted with the first toast, and kept, so that the last one can fade. */
export function Toasts() {
  const { notifications } = useNotifications();
  const [needed, setNeeded] = useState(false);
  if (!needed && notifications.length > 0) setNeeded(true);
  return <Suspense>{needed && toastPart.page('Toasts')}</Suspense>;
}
