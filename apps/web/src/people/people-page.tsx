import { Text, TextInput } from '@mantine/core';
import { useSuspenseQuery } from '@tanstack/react-query';
import { queryOfAll, useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { DialogButton } from '../ui/form';
import { Page } from '../ui/page';
import { Sliced } from '../ui/paged';
import { useParam } from '../ui/use-param';
import { CompanyForm } from './company-form';
import { Team } from './team';

const COMPANIES_A_PAGE = 20;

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
