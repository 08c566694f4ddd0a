import { Alert, Button, Paper, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { Navigate, useLocation } from 'react-router';
import { setUser } from '../api/user';
import { api } from '../api/client';
import { useApi, useMe } from '../api/queries';
import { Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { notifyProblem } from '../ui/problem';
import { dotted, ROLE_NAMES } from '../ui/words';

function DemoAccounts() {
  const accounts = useApi('listDemoAccounts', {});
  const enter = (userId: string) => void api.enterDemo({ body: { userId } }).then(setUser, notifyProblem);
  return (
    <Card title="Try the demo" about="A fictional event, half run. Open a second browser to be the partner.">
      <Rows>
        {accounts.map(({ id, name, role, company }) => (
          <Row key={id} title={ROLE_NAMES[role]} about={company ?? name}>
            <Button
              variant="light"
              size="xs"
              aria-label={`Enter as ${dotted(ROLE_NAMES[role], company)}`}
              onClick={() => enter(id)}
            >
              Enter
            </Button>
          </Row>
        ))}
      </Rows>
    </Card>
  );
}

function PasswordForm() {
  const [email, setEmail] = useInputState('');
  const [password, setPassword] = useInputState('');
  return (
    <Paper withBorder p="md">
      <Stack>
        <Form
          submit="Sign in"
          wide
          local
          onSubmit={() => api.signIn({ body: { email, password } }).then(setUser)}
        >
          <TextInput
            label="Email address"
            type="email"
            autoComplete="username"
            required
            value={email}
            onChange={setEmail}
          />
          <PasswordInput
            label="Password"
            autoComplete="current-password"
            required
            value={password}
            onChange={setPassword}
          />
        </Form>
        <Text size="sm" c="dimmed">
          No account, or no password? Ask your event's organiser for a link.
        </Text>
      </Stack>
    </Paper>
  );
}

export function SignInPage() {
  const me = useMe();
  const { needsSetup, demo } = useApi('getStatus', {});
  const state = useLocation().state as { from?: string } | null;
  if (me) return <Navigate to={state?.from ?? '/'} replace />;
  return (
    <Page title="Sign in" about="eCall interoperability testing to ETSI TS 103 428" width={440}>
      {needsSetup && (
        <Alert title="This service has no account yet">
          Open the one-time set-up link that it printed when it started. A restart prints a new one.
        </Alert>
      )}
      {demo && <DemoAccounts />}
      {!needsSetup && <PasswordForm />}
    </Page>
  );
}
