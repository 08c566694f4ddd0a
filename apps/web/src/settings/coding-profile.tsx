import { Alert, FileInput, Group, NumberInput, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useState } from 'react';
import { type ResponseOf, routes } from '#contract';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, checkSize, UploadButton } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Facts } from '../ui/lists';
import { Card } from '../ui/page';
import { Lines } from '../ui/problem';

function CheckForm() {
  const { eventId } = useEvent();
  const form = useForm({ initialValues: { file: null as File | null, msd: '', hlAck: '' as number | '' } });
  const [result, setResult] = useState<ResponseOf<'checkProfile'>>();
  async function check() {
    const { file, msd, hlAck } = form.values;
    checkSize(file!, routes.checkProfile.upload);
    setResult(
      await api.checkProfile({
        eventId,
        file: file!,
        query: { msd: msd.trim() || undefined, hlAck: hlAck === '' ? undefined : hlAck },
      }),
    );
  }
  return (
    <Form submit="Check" stayOpen disabled={!form.values.file} onSubmit={check}>
      <FileInput
        label="Recording of a real IVS"
        placeholder="Choose a WAV file"
        accept=".wav"
        {...form.getInputProps('file')}
      />
      <TextInput label="The MSD that it carries, if known" {...form.getInputProps('msd')} />
      <NumberInput
        label="The AL-ACK value that it carries, if known"
        min={0}
        max={15}
        allowDecimal={false}
        {...form.getInputProps('hlAck')}
      />
      {result && (
        <Alert
          role="status"
          color={result.confirmed ? 'green' : 'yellow'}
          title={result.confirmed ? 'Confirmed' : 'Not confirmed'}
        >
          {result.reason}
        </Alert>
      )}
    </Form>
  );
}

function Profile() {
  const { eventId } = useEvent();
  const { name, confirmed, notes } = useApi('getProfile', { eventId });
  return (
    <>
      <Facts facts={{ Profile: name, 'Confirmed on a recording': confirmed ? 'Yes' : 'No' }} />
      <Lines lines={notes} />
      <Group gap="xs">
        <UploadButton
          label="Upload the TS 26.268 archive"
          accept=".zip,.c,.h"
          limit={routes.importProfile.upload}
          done="The profile is read."
          run={(file) => api.importProfile({ eventId, file })}
        />
        <DialogButton label="Check with a recording">
          <CheckForm />
        </DialogButton>
        {name !== 'builtin' && (
          <ActionButton
            label="Go back to builtin"
            confirm="The uploaded tables are deleted."
            run={() => api.resetProfile({ eventId })}
          />
        )}
      </Group>
    </>
  );
}

export function CodingProfile() {
  return (
    <Card
      title="Modem coding profile"
      about="With the builtin profile, simulators exchange MSDs only with each other. A real device needs the tables in 3GPP's TS 26.268 archive."
    >
      <Profile />
    </Card>
  );
}
