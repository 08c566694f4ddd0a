import { type DynamicModule, Module } from '@nestjs/common';
import { AuthModule } from './auth/auth.module';
import { BoardModule } from './board/board.module';
import { BookingsModule } from './bookings/bookings.module';
import { CallsModule } from './calls/calls.module';
import { CalendarModule } from './calendar/calendar.module';
import type { Config } from './config';
import { CoreModule } from './core.module';
import { DemoModule } from './demo/demo.module';
import { DevicesModule } from './devices/devices.module';
import { EventsModule } from './events/events.module';
import { EvidenceModule } from './evidence/evidence.module';
import { JobsModule } from './jobs/jobs.module';
import { PartnersModule } from './partners/partners.module';
import { LinesModule } from './lines/lines.module';
import { PeopleModule } from './people/people.module';
import { PlansModule } from './plans/plans.module';
import { ReportsModule } from './reports/reports.module';
import { ProfilesModule } from './profiles/profiles.module';
import { RecordingsModule } from './recordings/recordings.module';
import { RunsModule } from './runs/runs.module';
import { SessionsModule } from './sessions/sessions.module';
import { SimulatorsModule } from './simulators/simulators.module';
import { StatusModule } from './status/status.module';

@Module({
  imports: [
    StatusModule,
    AuthModule,
    EventsModule,
    PeopleModule,
    DevicesModule,
    BookingsModule,
    PlansModule,
    PartnersModule,
    CalendarModule,
    SessionsModule,
    RunsModule,
    EvidenceModule,
    CallsModule,
    BoardModule,
    RecordingsModule,
    SimulatorsModule,
    LinesModule,
    ProfilesModule,
    JobsModule,
    ReportsModule,
    DemoModule,
  ],
})
export class AppModule {
  static with(config: Config): DynamicModule {
    return { module: AppModule, imports: [CoreModule.with(config)] };
  }
}
