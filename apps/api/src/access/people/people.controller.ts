import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { CompaniesService } from './companies.service';
import { InvitationsService } from './invitations.service';
import { MembersService } from './members.service';

@Controller()
export class PeopleController {
  constructor(
    private readonly companies: CompaniesService,
    private readonly members: MembersService,
    private readonly invitations: InvitationsService,
  ) {}

  @Route('listCompanies', 'participant')
  listCompanies(@Input() input: In<'listCompanies'>): Out<'listCompanies'> {
    return this.companies.list(input);
  }

  @Route('createCompany', 'organiser')
  createCompany(@Input() input: In<'createCompany'>): Out<'createCompany'> {
    return this.companies.create(input);
  }

  @Route('renameCompany', 'organiser')
  renameCompany(@Input() input: In<'renameCompany'>): Out<'renameCompany'> {
    return this.companies.rename(input);
  }

  @Route('deleteCompany', 'organiser')
  deleteCompany(@Input() input: In<'deleteCompany'>): Out<'deleteCompany'> {
    return this.companies.delete(input);
  }

  @Route('listMembers', 'participant')
  listMembers(@Input() input: In<'listMembers'>): Out<'listMembers'> {
    return this.members.list(input);
  }

  @Route('changeRole', 'manager')
  changeRole(@Input() input: In<'changeRole'>): Out<'changeRole'> {
    return this.members.changeRole(input);
  }

  @Route('removeMember', 'manager')
  removeMember(@Input() input: In<'removeMember'>): Out<'removeMember'> {
    return this.members.remove(input);
  }

  @Route('issuePasswordReset', 'organiser')
  issuePasswordReset(@Input() input: In<'issuePasswordReset'>): Out<'issuePasswordReset'> {
    return this.members.issueReset(input);
  }

  @Route('invite', 'manager')
  invite(@Input() input: In<'invite'>): Out<'invite'> {
    return this.invitations.invite(input);
  }

  @Route('listInvitations', 'manager')
  listInvitations(@Input() input: In<'listInvitations'>): Out<'listInvitations'> {
    return this.invitations.list(input);
  }

  @Route('revokeInvitation', 'manager')
  revokeInvitation(@Input() input: In<'revokeInvitation'>): Out<'revokeInvitation'> {
    return this.invitations.revoke(input);
  }
}
