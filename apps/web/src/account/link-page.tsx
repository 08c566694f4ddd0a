import { Paper, PasswordInput, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import { useLocation, useNavigate } from 'react-router';
import type { ResponseOf } from '#contract';
import { setUser } from '../api/user';
import { api } from '../api/client';
import { queryOf } from '../api/queries';
import { Loading } from '../ui/boundary';
import { Form } from '../ui/form';
import { Page } from '../ui/page';
import { Problem } from '../ui/problem';
import { dotted, ROLE_NAMES } from '../ui/words';

function LinkForm({ secret, link }: { secret: string; link: ResponseOf<'readLink'> }) {
  const navigate = useNavigate();
  const form = useForm({ initialValues: { name: '', email: link.email ?? '', password: '' } });
  const isNew = link.kind !== 'reset' && !link.accountExists;
  const keepsPassword = link.kind === 'invitation' && link.accountExists;
  const [title, about, submit] = {
    setup: ['Set up ecall-interop', 'This first account administers the installation.', 'Create the account'],
    invitation: [
      `Join ${link.event}`,
      dotted(link.role && ROLE_NAMES[link.role], link.company),
      'Join the event',
    ],
    reset: ['Choose a new password', 'Your other sign-ins will end.', 'Set the password'],
  }[link.kind];

  async function send() {
    const { name, email, password } = form.values;
    const body = { secret, password, ...(isNew && { name }), ...(link.kind === 'setup' && { email }) };
    const me = await api.useLink({ body });
    const joined = me.memberships.find(({ event }) => event.name === link.event);
    setUser(me);
    await navigate(joined ? `/events/${joined.event.id}` : '/', { replace: true });
  }

  return (
    <Page title={title} about={about} width={440}>
      <Paper withBorder p="md">
        <Form submit={submit} onSubmit={send} wide local>
          {isNew && (
            <TextInput label="Your name" autoComplete="name" required {...form.getInputProps('name')} />
          )}
          <TextInput
            label="Email address"
            type="email"
            autoComplete="username"
            required
            readOnly={link.kind !== 'setup'}
            {...form.getInputProps('email')}
          />
          <PasswordInput
            label="Password"
            description={
              keepsPassword ? 'You have an account already: give its password.' : 'At least 10 characters.'
            }
            autoComplete={keepsPassword ? 'current-password' : 'new-password'}
            minLength={10}
            required
            {...form.getInputProps('password')}
          />
        </Form>
      </Paper>
    </Page>
  );
}

/** Set-up, invitation and password reset. The secret follows the #, which keeps it out of every log. */
export function LinkPage() {
  const secret = useLocation().hash.slice(1);
  const { data, error } = useQuery({
    ...queryOf('readLink', { body: { secret } }),
    enabled: secret !== '',
    staleTime: Infinity,
  });
  if (data) return <LinkForm key={secret} secret={secret} link={data} />;
  if (secret && !error) return <Loading />;
  return (
    <Page title="This link does not work" width={440}>
      <Problem error={error} />
      <Text size="sm">
        Check that you copied all of it. If you have used it already, sign in; otherwise ask for a new one.
      </Text>
    </Page>
  );
}
