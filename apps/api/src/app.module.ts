import { type DynamicModule, Module } from '@nestjs/common';
import { AuthModule } from './auth/auth.module';
import { BookingsModule } from './bookings/bookings.module';
import type { Config } from './config';
import { CoreModule } from './core.module';
import { DevicesModule } from './devices/devices.module';
import { EventsModule } from './events/events.module';
import { EvidenceModule } from './evidence/evidence.module';
import { JobsModule } from './jobs/jobs.module';
import { PeopleModule } from './people/people.module';
import { RunsModule } from './runs/runs.module';
import { SessionsModule } from './sessions/sessions.module';
import { StatusModule } from './status/status.module';

@Module({
  imports: [
    StatusModule,
    AuthModule,
    EventsModule,
    PeopleModule,
    DevicesModule,
    BookingsModule,
    SessionsModule,
    RunsModule,
    EvidenceModule,
    JobsModule,
  ],
})
export class AppModule {
  static with(config: Config): DynamicModule {
    return { module: AppModule, imports: [CoreModule.with(config)] };
  }
}
