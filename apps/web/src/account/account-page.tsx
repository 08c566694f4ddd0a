import { Alert, PasswordInput, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { api } from '../api/client';
import { useApi, useMe } from '../api/queries';
import { ActionButton, SMALL } from '../ui/action-button';
import { Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Secret } from '../ui/secret';
import { dotted } from '../ui/words';

function PasswordForm() {
  const form = useForm({ initialValues: { current: '', password: '' } });
  return (
    <Form
      submit="Change the password"
      done="Your password is changed."
      onSubmit={() => api.changePassword({ body: form.values }).then(form.reset)}
    >
      <PasswordInput
        label="Current password"
        autoComplete="current-password"
        required
        {...form.getInputProps('current')}
      />
      <PasswordInput
        label="New password"
        description="At least 10 characters."
        autoComplete="new-password"
        minLength={10}
        required
        {...form.getInputProps('password')}
      />
    </Form>
  );
}

function Tokens() {
  const tokens = useApi('listTokens', {});
  const form = useForm({ initialValues: { name: '' } });
  const [made, setMade] = useState<{ id: string; secret: string }>();
  async function create() {
    setMade(await api.createToken({ body: form.values }));
    form.reset();
  }
  return (
    <>
      <Rows>
        {tokens.map(({ id, name, createdAt }) => (
          <Row key={id} title={name} about={`Made on ${createdAt.slice(0, 10)}`}>
            <ActionButton
              {...SMALL}
              color="red"
              label="Revoke"
              confirm={`Whatever uses "${name}" stops working at once.`}
              run={() => api.revokeToken({ tokenId: id })}
            />
          </Row>
        ))}
      </Rows>
      {made && tokens.some(({ id }) => id === made.id) && (
        <Alert title="Copy it now: it is shown only once" role="status">
          <Secret label="Token" value={made.secret} />
        </Alert>
      )}
      <Form submit="Make a token" onSubmit={create}>
        <TextInput label="What it is for" placeholder="Bench rig" required {...form.getInputProps('name')} />
      </Form>
    </>
  );
}

export function AccountPage() {
  const me = useMe();
  return (
    <Page title="Account" about={dotted(me?.name, me?.email)} width={640}>
      <Card title="Password" about="Changing it ends your other sign-ins.">
        <PasswordForm />
      </Card>
      <Card
        title="API tokens"
        about="A token lets a test rig act as you. It sends it as “Authorization: Bearer …”."
      >
        <Tokens />
      </Card>
    </Page>
  );
}
