import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../http/route';
import { ReviewService } from './review.service';
import { SessionsService } from './sessions.service';

@Controller()
export class SessionsController {
  constructor(
    private readonly sessions: SessionsService,
    private readonly review: ReviewService,
  ) {}

  @Route('getSession', 'participant')
  getSession(@Input() input: In<'getSession'>): Out<'getSession'> {
    return this.sessions.get(input);
  }

  @Route('getSessionAudit', 'participant')
  getSessionAudit(@Input() input: In<'getSessionAudit'>): Out<'getSessionAudit'> {
    return this.sessions.auditTrail(input);
  }

  @Route('approveSession', 'vendor')
  approveSession(@Input() input: In<'approveSession'>): Out<'approveSession'> {
    return this.review.approve(input);
  }

  @Route('disputeSession', 'vendor')
  disputeSession(@Input() input: In<'disputeSession'>): Out<'disputeSession'> {
    return this.review.dispute(input);
  }

  @Route('ruleOnSession', 'organiser')
  ruleOnSession(@Input() input: In<'ruleOnSession'>): Out<'ruleOnSession'> {
    return this.review.rule(input);
  }
}
