import { Module } from '@nestjs/common';
import { DraftEditsService } from './draft-edits.service';
import { DraftListsService } from './draft-lists.service';
import { DraftsService } from './drafts.service';
import { PlansController } from './plans.controller';
import { PublishingService } from './publishing.service';

@Module({
  controllers: [PlansController],
  providers: [DraftsService, DraftListsService, DraftEditsService, PublishingService],
})
export class PlansModule {}
