import { Module } from '@nestjs/common';
import { SessionsModule } from '../sessions/sessions.module';
import { FaultClaimsService } from './fault-claims.service';
import { RunLog } from './run-log';
import { RunsController } from './runs.controller';
import { RunsService } from './runs.service';

@Module({
  imports: [SessionsModule],
  controllers: [RunsController],
  providers: [RunsService, FaultClaimsService, RunLog],
  exports: [RunLog],
})
export class RunsModule {}
