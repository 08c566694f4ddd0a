import { NativeSelect, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import type { EventRole, Member } from '#contract';
import { api } from '../api/client';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { Form } from '../ui/form';
import { ROLE_NAMES } from '../ui/words';
import { type Issued, IssuedLink } from './issued-link';

const VENDOR_ROLES: EventRole[] = ['company_admin', 'tester'];

const POWERS: Record<EventRole, string> = {
  organiser: "Runs the event, and sees every company's results.",
  company_admin: "Registers the company's devices, invites its people, and tests.",
  tester: "Records and approves the company's results.",
  observer: 'Sees anonymous totals only.',
};

function useRoleFields(initial: { role: EventRole; companyId?: string }) {
  const { eventId, isOrganiser } = useEvent();
  const companies = useAll('listCompanies', { eventId });
  const form = useForm({
    initialValues: { role: initial.role, companyId: initial.companyId ?? companies[0]?.id },
  });
  const { role, companyId } = form.values;
  const isVendor = VENDOR_ROLES.includes(role);
  const roles = (Object.keys(ROLE_NAMES) as EventRole[]).filter((of) =>
    VENDOR_ROLES.includes(of) ? companies.length > 0 : isOrganiser,
  );
  const fields = (
    <>
      <NativeSelect
        label="Role"
        description={POWERS[role]}
        data={roles.map((value) => ({ value, label: ROLE_NAMES[value] }))}
        {...form.getInputProps('role')}
      />
      {isOrganiser && isVendor && (
        <NativeSelect
          label="Company"
          data={companies.map(({ id, name }) => ({ value: id, label: name }))}
          {...form.getInputProps('companyId')}
        />
      )}
    </>
  );
  return { fields, body: { role, companyId: isVendor ? companyId : undefined } };
}

export function InviteForm(initial: { role: EventRole; companyId?: string }) {
  const { eventId } = useEvent();
  const { fields, body } = useRoleFields(initial);
  const [email, setEmail] = useInputState('');
  const [link, setLink] = useState<Issued>();
  async function invite() {
    setLink({ ...(await api.invite({ eventId, body: { ...body, email } })), email });
    setEmail('');
  }
  return (
    <Form submit="Make the invitation" stayOpen onSubmit={invite}>
      <TextInput
        label="Email address"
        type="email"
        required
        data-autofocus
        value={email}
        onChange={setEmail}
      />
      {fields}
      {link && <IssuedLink link={link} />}
    </Form>
  );
}

export function RoleForm({ member: { user, role, company } }: { member: Member }) {
  const { eventId } = useEvent();
  const { fields, body } = useRoleFields({ role, companyId: company?.id });
  return (
    <Form submit="Change the role" onSubmit={() => api.changeRole({ eventId, userId: user.id, body })}>
      {fields}
    </Form>
  );
}

export function ResetForm({ member: { user } }: { member: Member }) {
  const { eventId } = useEvent();
  const [link, setLink] = useState<Issued>();
  const issue = async () =>
    setLink({ ...(await api.issuePasswordReset({ eventId, userId: user.id })), email: user.email });
  return (
    <Form submit="Make the link" stayOpen onSubmit={issue}>
      <Text size="sm">With this link, {user.name} chooses a new password.</Text>
      {link && <IssuedLink link={link} />}
    </Form>
  );
}
