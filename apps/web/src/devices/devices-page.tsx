import { Checkbox, NativeSelect, SimpleGrid } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useNavigate } from 'react-router';
import type { Role } from '#catalog';
import { api } from '../api/client';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { StorageCard } from '../storage/storage-card';
import { Empty } from '../ui/empty';
import { DialogButton, Form } from '../ui/form';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { dotted } from '../ui/words';
import { DeviceFields, useDeviceForm } from './device-fields';
import { DeviceRows } from './device-rows';
import { useMyDevices } from './use-my-devices';

const KINDS = { IVS: 'In-vehicle systems (IVS)', PSAP: 'Answering points (PSAP)' };

function RegisterForm() {
  const { eventId, company, path } = useEvent();
  const navigate = useNavigate();
  const companies = useAll('listCompanies', { eventId });
  const { form, body } = useDeviceForm();
  const kind = useForm({
    initialValues: { companyId: company?.id ?? companies[0]?.id, role: 'IVS' as Role, simulated: false },
  });
  async function register() {
    const { companyId, ...fixed } = kind.values;
    const { id } = await api.createDevice({ companyId, body: { ...body, ...fixed, name: form.values.name } });
    await navigate(path('devices', id, 'ifs'));
  }
  if (companies.length === 0)
    return <Empty title="A device belongs to a company">Add one under People first.</Empty>;
  return (
    <Form submit="Register" onSubmit={register}>
      {!company && (
        <NativeSelect
          label="Company"
          data={companies.map(({ id, name }) => ({ value: id, label: name }))}
          {...kind.getInputProps('companyId')}
        />
      )}
      <NativeSelect
        label="Role"
        data={[
          { value: 'IVS', label: 'In-vehicle system (IVS)' },
          { value: 'PSAP', label: 'Answering point (PSAP)' },
        ]}
        {...kind.getInputProps('role')}
      />
      <DeviceFields form={form} />
      <Checkbox
        label="Played by the simulator"
        description="For trying things out. Its results are marked as simulated."
        {...kind.getInputProps('simulated', { type: 'checkbox' })}
      />
    </Form>
  );
}

export function DevicesPage() {
  const { event, eventId, isManager, company, times } = useEvent();
  const mine = useMyDevices();
  const { registrationDeadline, ifsDeadline } = event;
  return (
    <Page
      title="Devices"
      about={dotted(
        registrationDeadline && `Register by ${times.moment(registrationDeadline)}`,
        ifsDeadline && `IFS forms by ${times.moment(ifsDeadline)}`,
      )}
      actions={
        isManager && (
          <DialogButton label="Register a device" size="lg" button={{ variant: 'filled' }}>
            <RegisterForm />
          </DialogButton>
        )
      }
    >
      {company && (
        <Card title="Your devices">
          {mine.length > 0 ? (
            <DeviceRows devices={mine} own />
          ) : (
            <Empty title="None yet">
              {isManager
                ? 'Register your IVS or PSAP with the button above.'
                : 'Your company admin registers them.'}
            </Empty>
          )}
        </Card>
      )}
      <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: 'start' }}>
        {Object.entries(KINDS).map(([role, title]) => (
          <Card key={role} title={title}>
            <Paged
              name={role}
              route="listDevices"
              request={{ eventId, query: { role: role as Role } }}
              empty={<Empty title="None yet" />}
            >
              {(devices) => <DeviceRows devices={devices} />}
            </Paged>
          </Card>
        ))}
      </SimpleGrid>
      <StorageCard />
    </Page>
  );
}
