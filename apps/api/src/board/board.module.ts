import { Module } from '@nestjs/common';
import { BoardController } from './board.controller';
import { SummariesService } from './summaries.service';

@Module({ controllers: [BoardController], providers: [SummariesService] })
export class BoardModule {}
