import { Badge, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useSuspenseQuery } from '@tanstack/react-query';
import type { Company, Member } from '#contract';
import { api } from '../api/client';
import { type ItemOf, queryOfAll, useAll, useMe } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Sliced } from '../ui/paged';
import { useParam } from '../ui/use-param';
import { dotted, ROLE_NAMES } from '../ui/words';
import { InviteForm, ResetForm, RoleForm } from './person-forms';

const COMPANIES_A_PAGE = 20;

function CompanyForm({ company }: { company?: Company }) {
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

function MemberRow({ member }: { member: Member }) {
  const { eventId, isManager, isOrganiser } = useEvent();
  const { user, role } = member;
  const isMe = useMe()?.id === user.id;
  return (
    <Row title={isMe ? `${user.name} (you)` : user.name} about={dotted(ROLE_NAMES[role], user.email)}>
      {isManager && !isMe && (
        <>
          <DialogButton label="Change role" title={`Role of ${user.name}`} button={SMALL}>
            <RoleForm member={member} />
          </DialogButton>
          {isOrganiser && (
            <DialogButton label="Reset password" button={SMALL}>
              <ResetForm member={member} />
            </DialogButton>
          )}
          <ActionButton
            {...SMALL}
            color="red"
            label="Remove"
            confirm={`${user.name} loses access to this event at once. What they recorded stays.`}
            run={() => api.removeMember({ eventId, userId: user.id })}
          />
        </>
      )}
    </Row>
  );
}

interface TeamProps {
  /** Absent for organisers and observers. */
  company?: Company;
  members: Member[];
  invitations: ItemOf<'listInvitations'>[];
}

function Team({ company, ...all }: TeamProps) {
  const { eventId, isManager, isOrganiser, times } = useEvent();
  const members = all.members.filter((of) => of.company?.id === company?.id);
  const invitations = all.invitations.filter((of) => of.company?.id === company?.id);
  const isEmpty = members.length + invitations.length === 0;
  const actions = isManager && (
    <>
      {company && isOrganiser && (
        <>
          <DialogButton label="Rename" button={SMALL}>
            <CompanyForm company={company} />
          </DialogButton>
          <ActionButton
            {...SMALL}
            color="red"
            label="Remove company"
            confirm={`${company.name} and its people leave the event.`}
            run={() => api.deleteCompany({ companyId: company.id })}
          />
        </>
      )}
      <DialogButton
        label="Invite"
        title="Invite a person"
        button={{ size: 'xs', variant: isEmpty ? 'filled' : 'default' }}
      >
        <InviteForm
          role={company ? (isEmpty ? 'company_admin' : 'tester') : 'observer'}
          companyId={company?.id}
        />
      </DialogButton>
    </>
  );
  return (
    <Card
      title={company?.name ?? 'Organisers and observers'}
      about={isEmpty && 'Nobody yet. Invite its admin.'}
      actions={actions}
    >
      {!isEmpty && (
        <Rows>
          {members.map((member) => (
            <MemberRow key={member.user.id} member={member} />
          ))}
          {invitations.map(({ id, email, role, expiresAt }) => (
            <Row
              key={id}
              title={email}
              about={dotted(role && ROLE_NAMES[role], `until ${times.moment(expiresAt)}`)}
            >
              <Badge color="yellow">Invited</Badge>
              <ActionButton
                {...SMALL}
                color="red"
                label="Revoke"
                run={() => api.revokeInvitation({ eventId, invitationId: id })}
              />
            </Row>
          ))}
        </Rows>
      )}
    </Card>
  );
}

export function PeoplePage() {
  const { eventId, company, isOrganiser, isManager } = useEvent();
  const companies = useAll('listCompanies', { eventId }).filter(
    ({ id }) => isOrganiser || id === company?.id,
  );
  const members = useAll('listMembers', { eventId });
  const invitations = useSuspenseQuery({
    ...queryOfAll('listInvitations', { eventId }),
    ...(!isManager && { queryFn: () => [] }),
  }).data;
  const [search, setSearch] = useParam('company');
  const found = companies.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  const add = isOrganiser && (
    <DialogButton label="Add a company" button={{ variant: 'filled' }}>
      <CompanyForm />
    </DialogButton>
  );
  return (
    <Page title={isOrganiser ? 'Companies and people' : 'People'} actions={add} width={900}>
      {isOrganiser && !search && <Team members={members} invitations={invitations} />}
      {companies.length > COMPANIES_A_PAGE && (
        <TextInput
          type="search"
          aria-label="Find a company"
          placeholder="Find a company"
          defaultValue={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      <Sliced items={found} limit={COMPANIES_A_PAGE}>
        {(some) =>
          some.map((of) => <Team key={of.id} company={of} members={members} invitations={invitations} />)
        }
      </Sliced>
      {companies.length === 0 && (
        <Text c="dimmed" size="sm" ta="center">
          Add each vendor as a company, then invite its admin.
        </Text>
      )}
    </Page>
  );
}
