import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { LinesService } from './lines.service';

@Controller()
export class LinesController {
  constructor(private readonly lines: LinesService) {}

  @Route('getEventLine', 'organiser')
  getEventLine(@Input() input: In<'getEventLine'>): Out<'getEventLine'> {
    return this.lines.ofEvent(input);
  }

  @Route('setAllowedTargets', 'organiser')
  setAllowedTargets(@Input() input: In<'setAllowedTargets'>): Out<'setAllowedTargets'> {
    return this.lines.allow(input);
  }

  @Route('getSessionLine', 'participant')
  getSessionLine(@Input() input: In<'getSessionLine'>): Out<'getSessionLine'> {
    return this.lines.ofSession(input);
  }
}
