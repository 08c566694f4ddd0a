import { Module } from '@nestjs/common';
import { OpenSheets } from './open-sheets';
import { SessionChanges } from './session-changes';
import { SessionsController } from './sessions.controller';
import { SessionsService } from './sessions.service';

@Module({
  controllers: [SessionsController],
  providers: [SessionsService, OpenSheets, SessionChanges],
  exports: [SessionChanges],
})
export class SessionsModule {}
