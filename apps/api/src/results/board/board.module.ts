import { Module } from '@nestjs/common';
import { BoardController } from './board.controller';
import { BoardService } from './board.service';
import { Digests } from './digests';
import { KpisService } from './kpis.service';
import { Tallies } from './tallies';

@Module({ controllers: [BoardController], providers: [BoardService, KpisService, Digests, Tallies] })
export class BoardModule {}
