import { Module } from '@nestjs/common';
import { BoardController } from './board.controller';
import { BoardService } from './board.service';
import { Digests } from './digests';
import { KpisService } from './kpis.service';
import { Publications } from './ledger/publications';
import { Tallies } from './tallies';
import { WallService } from './wall.service';

@Module({
  controllers: [BoardController],
  providers: [BoardService, WallService, KpisService, Digests, Tallies, Publications],
  exports: [Publications],
})
export class BoardModule {}
