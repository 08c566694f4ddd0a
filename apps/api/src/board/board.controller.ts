import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../http/route';
import { SummariesService } from './summaries.service';

@Controller()
export class BoardController {
  constructor(private readonly summaries: SummariesService) {}

  @Route('getBoard', 'participant')
  getBoard(@Input() input: In<'getBoard'>): Out<'getBoard'> {
    return this.summaries.answer('getBoard', input);
  }

  @Route('getAnonymousTotals', 'member')
  getAnonymousTotals(@Input() input: In<'getAnonymousTotals'>): Out<'getAnonymousTotals'> {
    return this.summaries.answer('getAnonymousTotals', input);
  }

  @Route('getKpis', 'participant')
  getKpis(@Input() input: In<'getKpis'>): Out<'getKpis'> {
    return this.summaries.answer('getKpis', input);
  }
}
