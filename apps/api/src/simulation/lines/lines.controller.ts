import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { LinesService } from './lines.service';
import { TestPsapsService } from './test-psaps.service';

@Controller()
export class LinesController {
  constructor(
    private readonly lines: LinesService,
    private readonly testPsaps: TestPsapsService,
  ) {}

  @Route('getEventLine', 'organiser')
  getEventLine(@Input() input: In<'getEventLine'>): Out<'getEventLine'> {
    return this.lines.ofEvent(input);
  }

  @Route('setAllowedTargets', 'organiser')
  setAllowedTargets(@Input() input: In<'setAllowedTargets'>): Out<'setAllowedTargets'> {
    return this.lines.allow(input);
  }

  @Route('listSipPsaps', 'organiser')
  listSipPsaps(@Input() input: In<'listSipPsaps'>): Out<'listSipPsaps'> {
    return this.testPsaps.list(input);
  }

  @Route('markTestPsap', 'organiser')
  markTestPsap(@Input() input: In<'markTestPsap'>): Out<'markTestPsap'> {
    return this.testPsaps.mark(input);
  }

  @Route('getSessionLine', 'participant')
  getSessionLine(@Input() input: In<'getSessionLine'>): Out<'getSessionLine'> {
    return this.lines.ofSession(input);
  }
}
