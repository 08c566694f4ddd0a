import { Module } from '@nestjs/common';
import { RunsModule } from '../../testing/runs/runs.module';
import { SessionsModule } from '../../testing/sessions/sessions.module';
import { SimulatorsController } from './simulators.controller';
import { SimulatorsService } from './simulators.service';
import { VirtualRuns } from './virtual-runs';

@Module({
  imports: [SessionsModule, RunsModule],
  controllers: [SimulatorsController],
  providers: [SimulatorsService, VirtualRuns],
})
export class SimulatorsModule {}
