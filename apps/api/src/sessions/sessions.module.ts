import { Module } from '@nestjs/common';
import { ReviewService } from './review.service';
import { SessionChanges } from './session-changes';
import { SessionsController } from './sessions.controller';
import { SessionsService } from './sessions.service';

@Module({
  controllers: [SessionsController],
  providers: [SessionsService, ReviewService, SessionChanges],
  exports: [SessionChanges],
})
export class SessionsModule {}
