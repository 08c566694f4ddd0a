import { type DynamicModule, Module } from '@nestjs/common';
import { AuthModule } from './access/auth/auth.module';
import { BoardModule } from './results/board/board.module';
import { BookingsModule } from './planning/bookings/bookings.module';
import { CallsModule } from './testing/calls/calls.module';
import { CalendarModule } from './planning/calendar/calendar.module';
import { CatalogChangesModule } from './setup/catalog-changes/catalog-changes.module';
import { CatalogsModule } from './setup/catalogs/catalogs.module';
import type { Config } from './platform/config';
import { CoreModule } from './core.module';
import { DemoModule } from './demo/demo.module';
import { DevicesModule } from './setup/devices/devices.module';
import { EventsModule } from './setup/events/events.module';
import { EvidenceModule } from './testing/evidence/evidence.module';
import { JobsModule } from './platform/jobs/jobs.module';
import { PartnersModule } from './planning/partners/partners.module';
import { LinesModule } from './simulation/lines/lines.module';
import { PeopleModule } from './access/people/people.module';
import { PlansModule } from './planning/plans/plans.module';
import { QueueModule } from './planning/queue/queue.module';
import { ReportsModule } from './results/reports/reports.module';
import { ProfilesModule } from './setup/profiles/profiles.module';
import { RecordingsModule } from './testing/recordings/recordings.module';
import { ReviewModule } from './testing/review/review.module';
import { RunsModule } from './testing/runs/runs.module';
import { SessionsModule } from './testing/sessions/sessions.module';
import { SimulatorsModule } from './simulation/simulators/simulators.module';
import { StatusModule } from './platform/status/status.module';

@Module({
  imports: [
    StatusModule,
    AuthModule,
    EventsModule,
    CatalogsModule,
    CatalogChangesModule,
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
    ReviewModule,
    BoardModule,
    RecordingsModule,
    SimulatorsModule,
    LinesModule,
    ProfilesModule,
    JobsModule,
    QueueModule,
    ReportsModule,
    DemoModule,
  ],
})
export class AppModule {
  static with(config: Config): DynamicModule {
    return { module: AppModule, imports: [CoreModule.with(config)] };
  }
}
