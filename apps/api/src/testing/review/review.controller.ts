import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { ReviewService } from './review.service';

@Controller()
export class ReviewController {
  constructor(private readonly review: ReviewService) {}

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
