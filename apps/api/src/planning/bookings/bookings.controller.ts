import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { BookingsService } from './bookings.service';
import { ProposalsService } from './proposals.service';
import { SessionListService } from './session-list.service';

@Controller()
export class BookingsController {
  constructor(
    private readonly bookings: BookingsService,
    private readonly proposals: ProposalsService,
    private readonly sessions: SessionListService,
  ) {}

  @Route('listSessions', 'participant')
  listSessions(@Input() input: In<'listSessions'>): Out<'listSessions'> {
    return this.sessions.list(input);
  }

  @Route('createSession', 'organiser')
  createSession(@Input() input: In<'createSession'>): Out<'createSession'> {
    return this.bookings.create(input);
  }

  @Route('moveSession', 'organiser')
  moveSession(@Input() input: In<'moveSession'>): Out<'moveSession'> {
    return this.bookings.move(input);
  }

  @Route('cancelSession', 'participant')
  cancelSession(@Input() input: In<'cancelSession'>): Out<'cancelSession'> {
    return this.bookings.cancel(input);
  }

  @Route('startPractice', 'vendor')
  startPractice(@Input() input: In<'startPractice'>): Out<'startPractice'> {
    return this.bookings.startPractice(input);
  }

  @Route('proposeSession', 'vendor')
  proposeSession(@Input() input: In<'proposeSession'>): Out<'proposeSession'> {
    return this.proposals.propose(input);
  }

  @Route('acceptSession', 'vendor')
  acceptSession(@Input() input: In<'acceptSession'>): Out<'acceptSession'> {
    return this.proposals.accept(input);
  }

  @Route('declineSession', 'vendor')
  declineSession(@Input() input: In<'declineSession'>): Out<'declineSession'> {
    return this.proposals.decline(input);
  }
}
