import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { SessionsService } from './sessions.service';

@Controller()
export class SessionsController {
  constructor(private readonly sessions: SessionsService) {}

  @Route('getSession', 'participant')
  getSession(@Input() input: In<'getSession'>): Out<'getSession'> {
    return this.sessions.get(input);
  }

  @Route('listWithdrawals', 'participant')
  listWithdrawals(@Input() input: In<'listWithdrawals'>): Out<'listWithdrawals'> {
    return this.sessions.withdrawals(input);
  }

  @Route('getSessionAudit', 'participant')
  getSessionAudit(@Input() input: In<'getSessionAudit'>): Out<'getSessionAudit'> {
    return this.sessions.auditTrail(input);
  }
}
