import { Checkbox, Text } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { api } from '../api/client';
import { countDrafts, discardDrafts } from '../api/drafts';
import { setUser } from '../api/user';
import { type OutboxItem, remove, useOutbox } from '../outbox/outbox';
import { Form } from '../ui/form';
import { Lines } from '../ui/problem';
import { count } from '../ui/words';

export async function signOut(discarded: OutboxItem[] = []): Promise<void> {
  await api.signOut();
  discarded.forEach(remove);
  discardDrafts();
  setUser(null);
  location.assign('/sign-in');
}

/** For someone who leaves something behind. Drafts go, and only they can say whether this browser may keep their entries. */
export function SignOutForm() {
  const items = useOutbox();
  const [discard, setDiscard] = useInputState(false);
  const drafts = countDrafts();
  return (
    <Form local submit="Sign out" onSubmit={() => signOut(discard ? items : [])}>
      {drafts > 0 && (
        <Text size="sm">Signing out discards {count(drafts, 'draft')} that you have not finished.</Text>
      )}
      {items.length > 0 && (
        <>
          {' '}
          <Lines lines={items.map(({ label }) => label)} />
          <Text size="sm">
            They wait in this browser until you sign in here again. Others who use it are not shown them, but
            could find them in its storage.
          </Text>
          <Checkbox label="Discard them" checked={discard} onChange={setDiscard} />
        </>
      )}
    </Form>
  );
}
