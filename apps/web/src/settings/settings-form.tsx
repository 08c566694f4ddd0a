import type { ReactNode } from 'react';
import type { RequestOf } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { Form } from '../ui/form';
import { Card } from '../ui/page';

/** One card of settings, saved by itself. */
export function SettingsForm({
  title,
  about,
  body,
  children,
}: {
  title: string;
  about?: string;
  body: RequestOf<'updateEvent'>['body'];
  children: ReactNode;
}) {
  const { eventId } = useEvent();
  return (
    <Card title={title} about={about}>
      <Form submit="Save" done={`${title}: saved.`} onSubmit={() => api.updateEvent({ eventId, body })}>
        {children}
      </Form>
    </Card>
  );
}
