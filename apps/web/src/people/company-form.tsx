import { TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import type { Company } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { Form } from '../ui/form';

export function CompanyForm({ company }: { company?: Company }) {
  const { eventId } = useEvent();
  const [name, setName] = useInputState(company?.name ?? '');
  const save = () =>
    company
      ? api.renameCompany({ companyId: company.id, body: { name } })
      : api.createCompany({ eventId, body: { name } });
  return (
    <Form submit={company ? 'Rename' : 'Add'} onSubmit={save}>
      <TextInput label="Company name" required data-autofocus value={name} onChange={setName} />
    </Form>
  );
}
