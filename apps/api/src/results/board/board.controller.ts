import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { BoardService } from './board.service';
import { KpisService } from './kpis.service';
import { WallService } from './wall.service';

@Controller()
export class BoardController {
  constructor(
    private readonly board: BoardService,
    private readonly wall: WallService,
    private readonly kpis: KpisService,
  ) {}

  @Route('getBoard', 'participant')
  getBoard(@Input() input: In<'getBoard'>): Out<'getBoard'> {
    return this.board.named(input);
  }

  @Route('listFailures', 'participant')
  listFailures(@Input() input: In<'listFailures'>): Out<'listFailures'> {
    return this.board.failures(input);
  }

  @Route('getAnonymousTotals', 'member')
  getAnonymousTotals(@Input() input: In<'getAnonymousTotals'>): Out<'getAnonymousTotals'> {
    return this.wall.totals(input);
  }

  @Route('getKpis', 'participant')
  getKpis(@Input() input: In<'getKpis'>): Out<'getKpis'> {
    return this.kpis.ofEvent(input);
  }

  @Route('listKpis', 'participant')
  listKpis(@Input() input: In<'listKpis'>): Out<'listKpis'> {
    return this.kpis.page(input);
  }

  @Route('getSessionKpis', 'participant')
  getSessionKpis(@Input() input: In<'getSessionKpis'>): Out<'getSessionKpis'> {
    return this.kpis.ofSession(input);
  }
}
