import { Badge } from '@mantine/core';
import type { Company, Member } from '#contract';
import { api } from '../api/client';
import { type ItemOf, useMe } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { DialogButton } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { dotted, ROLE_NAMES } from '../ui/words';
import { CompanyForm } from './company-form';
import { InviteForm, ResetForm, RoleForm } from './person-forms';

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

export function Team({ company, ...all }: TeamProps) {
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
