import { Module } from '@nestjs/common';
import { SessionsModule } from '../sessions/sessions.module';
import { StorageModule } from '../storage/storage.module';
import { AttachmentsService } from './attachments.service';
import { CommentsService } from './comments.service';
import { EvidenceController } from './evidence.controller';
import { MsdsService } from './msds.service';

@Module({
  imports: [SessionsModule, StorageModule],
  controllers: [EvidenceController],
  providers: [CommentsService, AttachmentsService, MsdsService],
})
export class EvidenceModule {}
