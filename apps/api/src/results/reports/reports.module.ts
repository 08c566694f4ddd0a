import { Module } from '@nestjs/common';
import { DomainEvents } from '../../platform/domain-events';
import { SessionSettled } from '../../testing/review/session-settled';
import { BoardModule } from '../board/board.module';
import { supersedeReports } from './supersede';
import { IssuingService } from './issuing.service';
import { ReportThreads } from './report-threads';
import { ReportsController } from './reports.controller';
import { ReportsService } from './reports.service';
import { SignaturesController } from './signatures.controller';
import { SigningKeysService } from './signing-keys.service';
import { VerificationService } from './verification.service';

@Module({
  imports: [BoardModule],
  controllers: [ReportsController, SignaturesController],
  providers: [IssuingService, ReportsService, SigningKeysService, VerificationService, ReportThreads],
})
export class ReportsModule {
  constructor(events: DomainEvents) {
    events.on(SessionSettled, supersedeReports);
  }
}
