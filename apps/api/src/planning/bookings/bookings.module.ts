import { Module } from '@nestjs/common';
import { BookingChanges } from './booking-changes';
import { BookingsController } from './bookings.controller';
import { BookingsService } from './bookings.service';
import { ProposalsService } from './proposals.service';
import { SessionListService } from './session-list.service';

@Module({
  controllers: [BookingsController],
  providers: [BookingsService, ProposalsService, SessionListService, BookingChanges],
})
export class BookingsModule {}
