import { NumberInput, Progress, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { MIB, type StorageUse } from '#contract';
import { api } from '../api/client';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { dotted, fileSize } from '../ui/words';

const NEARLY_FULL = 0.8;

function Use({ company, used, quota }: StorageUse) {
  const share = used / quota;
  const state = share >= 1 ? 'Full' : share >= NEARLY_FULL && 'Nearly full';
  return (
    <Stack gap={4}>
      <Text size="sm">
        {dotted(`${fileSize(used)} of ${(quota / MIB).toLocaleString('en-GB')} MiB used`, state)}
      </Text>
      <Progress
        aria-label={`Storage of ${company}`}
        value={Math.min(100, 100 * share)}
        color={share >= 1 ? 'red' : state ? 'yellow' : undefined}
        miw="12rem"
      />
    </Stack>
  );
}

function OwnStorage() {
  const { eventId, times, path } = useEvent();
  const [ours] = useAll('listStorage', { eventId });
  return (
    <>
      <Use {...ours} />
      <Paged name="practice" limit={10} route="listPractice" request={{ eventId }} empty={null}>
        {(sessions) => (
          <Rows>
            {sessions.map(({ id, devices, createdAt, used }) => (
              <Row
                key={id}
                title={`Practice of ${times.moment(createdAt)}`}
                to={path('sessions', id)}
                about={dotted(devices.join(' ↔ '), fileSize(used))}
              >
                <ActionButton
                  {...SMALL}
                  color="red"
                  label="Delete"
                  confirm={`The practice of ${times.moment(createdAt)} is deleted for good, with its results, calls, comments and files. That frees ${fileSize(used)}.`}
                  run={() => api.deletePractice({ sessionId: id })}
                />
              </Row>
            ))}
          </Rows>
        )}
      </Paged>
    </>
  );
}

function QuotaForm({ companyId, quota }: StorageUse) {
  const [value, setValue] = useState<number | string>(quota / MIB);
  return (
    <Form
      submit="Save"
      disabled={!value}
      onSubmit={() => api.setStorageQuota({ companyId, body: { mebibytes: Number(value) } })}
    >
      <NumberInput
        label="Quota, MiB"
        description="A lower quota deletes nothing."
        min={1}
        max={1_000_000}
        allowDecimal={false}
        data-autofocus
        value={value}
        onChange={setValue}
      />
    </Form>
  );
}

function EveryCompany() {
  const { eventId } = useEvent();
  return (
    <Paged
      name="storage"
      limit={10}
      route="listStorage"
      request={{ eventId }}
      empty={<Empty title="No companies yet" />}
    >
      {(companies) => (
        <Rows>
          {companies.map((use) => (
            <Row key={use.companyId} title={use.company} about={<Use {...use} />}>
              <DialogButton label="Change quota" title={`Quota of ${use.company}`} button={SMALL}>
                <QuotaForm {...use} />
              </DialogButton>
            </Row>
          ))}
        </Rows>
      )}
    </Paged>
  );
}

export function StorageCard() {
  const { company } = useEvent();
  return (
    <Card
      title="Storage"
      about={`The files and call logs that ${company ? 'your' : 'each'} company has added, and the recordings of the simulators that it started.`}
    >
      {company ? <OwnStorage /> : <EveryCompany />}
    </Card>
  );
}
