import { Badge, Button, Code, FileInput, Paper, PasswordInput, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useInputState } from '@mantine/hooks';
import { MIB, urlOf } from '#contract';
import { api } from '../api/client';
import { useApi, useMe } from '../api/queries';
import { ActionButton, checkSize, SMALL } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Page } from '../ui/page';

const STATES = {
  active: ['In use', 'green'],
  retired: ['Retired, still trusted', 'gray'],
  revoked: ['Revoked', 'red'],
};

function NewKeyForm() {
  const [name, setName] = useInputState('');
  return (
    <Form submit="Sign with it from now on" onSubmit={() => api.createSigningKey({ body: { name } })}>
      <TextInput
        label="Signer's name"
        description="Reports signed before stay valid."
        required
        maxLength={64}
        data-autofocus
        value={name}
        onChange={setName}
      />
    </Form>
  );
}

function ImportForm() {
  const form = useForm({ initialValues: { file: null as File | null, password: '' } });
  const { file, password } = form.values;
  async function send() {
    checkSize(file!, MIB / 2);
    const pkcs12 = btoa(
      Array.from(new Uint8Array(await file!.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''),
    );
    await api.importSigningKey({ body: { pkcs12, password } });
  }
  return (
    <Form submit="Sign with it from now on" disabled={!file} onSubmit={send}>
      <FileInput
        label="PKCS#12 file"
        placeholder="Choose a .p12 or .pfx file"
        accept=".p12,.pfx"
        {...form.getInputProps('file')}
      />
      <PasswordInput label="Its password" autoComplete="off" {...form.getInputProps('password')} />
    </Form>
  );
}

export function SigningKeysPage() {
  const admin = useMe()?.admin;
  const keys = useApi('listSigningKeys', {});
  const actions = (
    <>
      <Button component="a" href={urlOf('downloadCertificates', {})} download variant="default">
        Download the certificates
      </Button>
      {admin && (
        <>
          <DialogButton label="Make a key">
            <NewKeyForm />
          </DialogButton>
          <DialogButton label="Import a key">
            <ImportForm />
          </DialogButton>
        </>
      )}
    </>
  );
  return (
    <Page title="Signing keys" about="What this service signs reports with." width={900} actions={actions}>
      <Paper withBorder px="md">
        <Rows>
          {keys.map(({ id, name, state, fingerprint, notBefore, notAfter }) => (
            <Row
              key={id}
              title={name}
              about={
                <>
                  <div>
                    Valid from {notBefore.slice(0, 10)} to {notAfter.slice(0, 10)}
                    {new Date(notAfter) < new Date() && ', expired'}
                  </div>
                  <Code style={{ overflowWrap: 'anywhere' }}>SHA-256 {fingerprint}</Code>
                </>
              }
            >
              <Badge color={STATES[state][1]}>{STATES[state][0]}</Badge>
              {admin && state === 'retired' && (
                <ActionButton
                  {...SMALL}
                  color="red"
                  label="Revoke"
                  confirm="Only for a key that has leaked: every report that it signed is revoked, for good."
                  run={() => api.revokeSigningKey({ keyId: id })}
                />
              )}
            </Row>
          ))}
        </Rows>
      </Paper>
    </Page>
  );
}
