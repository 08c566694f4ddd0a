import { Module } from '@nestjs/common';
import { SessionsModule } from '../sessions/sessions.module';
import { RunLog } from './run-log';
import { RunsController } from './runs.controller';
import { RunsService } from './runs.service';

@Module({
  imports: [SessionsModule],
  controllers: [RunsController],
  providers: [RunsService, RunLog],
  exports: [RunLog],
})
export class RunsModule {}
