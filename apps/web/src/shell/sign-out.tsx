import { Checkbox, Text } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { api } from '../api/client';
import { setUser } from '../api/user';
import { type OutboxItem, remove, useOutbox } from '../outbox/outbox';
import { Form } from '../ui/form';
import { Lines } from '../ui/problem';

export async function signOut(discarded: OutboxItem[] = []): Promise<void> {
  await api.signOut();
  discarded.forEach(remove);
  setUser(null);
  location.assign('/sign-in');
}

/** For someone who leaves entries behind: only they can say whether this browser may keep them. */
export function SignOutForm() {
  const items = useOutbox();
  const [discard, setDiscard] = useInputState(false);
  return (
    <Form local submit="Sign out" onSubmit={() => signOut(discard ? items : [])}>
      <Lines lines={items.map(({ label }) => label)} />
      <Text size="sm">
        They wait in this browser until you sign in here again. Others who use it are not shown them, but
        could find them in its storage.
      </Text>
      <Checkbox label="Discard them" checked={discard} onChange={setDiscard} />
    </Form>
  );
}
