import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { EventsService } from './events.service';

@Controller()
export class EventsController {
  constructor(private readonly events: EventsService) {}

  @Route('listEvents', 'signed-in')
  listEvents(@Input() input: In<'listEvents'>): Out<'listEvents'> {
    return this.events.list(input);
  }

  @Route('createEvent', 'signed-in')
  createEvent(@Input() input: In<'createEvent'>): Out<'createEvent'> {
    return this.events.create(input);
  }

  @Route('getEvent', 'member')
  getEvent(@Input() input: In<'getEvent'>): Out<'getEvent'> {
    return this.events.get(input);
  }

  @Route('updateEvent', 'organiser')
  updateEvent(@Input() input: In<'updateEvent'>): Out<'updateEvent'> {
    return this.events.update(input);
  }

  @Route('copyEvent', 'organiser')
  copyEvent(@Input() input: In<'copyEvent'>): Out<'copyEvent'> {
    return this.events.copy(input);
  }

  @Route('getEventAudit', 'organiser')
  getEventAudit(@Input() input: In<'getEventAudit'>): Out<'getEventAudit'> {
    return this.events.auditTrail(input);
  }
}
