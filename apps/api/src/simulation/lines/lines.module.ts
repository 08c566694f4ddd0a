import { Module } from '@nestjs/common';
import { RunsModule } from '../../testing/runs/runs.module';
import { SessionsModule } from '../../testing/sessions/sessions.module';
import { LineJobs } from './line-jobs';
import { LineThread } from './line-thread';
import { LinesController } from './lines.controller';
import { LinesService } from './lines.service';
import { TestPsapsService } from './test-psaps.service';

@Module({
  imports: [SessionsModule, RunsModule],
  controllers: [LinesController],
  providers: [TestPsapsService, LinesService, LineThread, LineJobs],
})
export class LinesModule {}
