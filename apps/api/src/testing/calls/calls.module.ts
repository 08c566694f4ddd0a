import { Module } from '@nestjs/common';
import { RunsModule } from '../runs/runs.module';
import { SessionsModule } from '../sessions/sessions.module';
import { CallListService } from './call-list.service';
import { CallLogsService } from './call-logs.service';
import { CallPlaces } from './call-places';
import { CallsController } from './calls.controller';
import { CallsService } from './calls.service';

@Module({
  imports: [SessionsModule, RunsModule],
  controllers: [CallsController],
  providers: [CallsService, CallListService, CallLogsService, CallPlaces],
})
export class CallsModule {}
