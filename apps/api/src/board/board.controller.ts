import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../http/route';
import { BoardService } from './board.service';

@Controller()
export class BoardController {
  constructor(private readonly board: BoardService) {}

  @Route('getBoard', 'participant')
  getBoard(@Input() input: In<'getBoard'>): Out<'getBoard'> {
    return this.board.named(input);
  }

  @Route('getAnonymousTotals', 'member')
  getAnonymousTotals(@Input() input: In<'getAnonymousTotals'>): Out<'getAnonymousTotals'> {
    return this.board.anonymous(input);
  }
}
