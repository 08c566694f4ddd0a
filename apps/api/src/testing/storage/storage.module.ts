import { Module } from '@nestjs/common';
import { SessionsModule } from '../sessions/sessions.module';
import { PracticeService } from './practice.service';
import { StorageController } from './storage.controller';
import { StorageService } from './storage.service';

@Module({
  imports: [SessionsModule],
  controllers: [StorageController],
  providers: [StorageService, PracticeService],
})
export class StorageModule {}
