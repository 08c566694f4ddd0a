import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { CalendarService } from './calendar.service';

@Controller()
export class CalendarController {
  constructor(private readonly calendar: CalendarService) {}

  @Route('getCalendarLink', 'participant')
  getCalendarLink(@Input() input: In<'getCalendarLink'>): Out<'getCalendarLink'> {
    return this.calendar.link(input);
  }

  @Route('createCalendarLink', 'participant')
  createCalendarLink(@Input() input: In<'createCalendarLink'>): Out<'createCalendarLink'> {
    return this.calendar.createLink(input);
  }

  @Route('revokeCalendarLink', 'participant')
  revokeCalendarLink(@Input() input: In<'revokeCalendarLink'>): Out<'revokeCalendarLink'> {
    return this.calendar.revokeLink(input);
  }

  @Route('getCalendar', 'anyone')
  getCalendar(@Input() input: In<'getCalendar'>): Out<'getCalendar'> {
    return this.calendar.feed(input);
  }
}
