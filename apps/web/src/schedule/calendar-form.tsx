import { Group, Text } from '@mantine/core';
import { useState } from 'react';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Form } from '../ui/form';
import { Secret } from '../ui/secret';

export function CalendarForm({ companyId }: { companyId: string }) {
  const { times, isManager } = useEvent();
  const { createdAt } = useApi('getCalendarLink', { companyId });
  const [url, setUrl] = useState<string>();
  const end = (everyone: boolean) => () => api.revokeCalendarLink({ companyId, query: { everyone } });
  return (
    <Form
      submit={createdAt ? 'Make a new address' : 'Make my address'}
      stayOpen
      onSubmit={async () => setUrl((await api.createCalendarLink({ companyId })).url)}
    >
      <Text size="sm">
        Subscribe to a secret address in your calendar program, and it follows every replan. It holds no
        result.
        {createdAt && ` You made yours on ${times.moment(createdAt)}; a new one ends it.`}
      </Text>
      {url && createdAt && <Secret label="Calendar address, shown only now" value={url} />}
      <Group gap="xs">
        {createdAt && <ActionButton {...SMALL} color="red" label="End my address" run={end(false)} />}
        {isManager && (
          <ActionButton
            {...SMALL}
            color="red"
            label="End everyone's"
            done="Your company's calendar addresses have ended."
            run={end(true)}
          />
        )}
      </Group>
    </Form>
  );
}
