import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module';
import { CompaniesService } from './companies.service';
import { InvitationsService } from './invitations.service';
import { MembersService } from './members.service';
import { PeopleController } from './people.controller';

@Module({
  imports: [AuthModule],
  controllers: [PeopleController],
  providers: [CompaniesService, MembersService, InvitationsService],
})
export class PeopleModule {}
