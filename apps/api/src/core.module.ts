import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { AccessGuard } from './access/policy/access.guard';
import { Policy } from './access/policy/policy';
import { Credentials } from './access/auth/credentials';
import { Config } from './platform/config';
import { Database } from './platform/database/database';
import { DomainEvents } from './platform/domain-events';
import { Disks } from './platform/http/disks';
import { ErrorFilter } from './platform/http/error.filter';
import { RateLimiter } from './platform/http/rate-limiter';
import { RouteInterceptor } from './platform/http/route.interceptor';
import { JobQueue } from './platform/jobs/job-queue';
import { Live } from './platform/live/live';
import { LiveGateway } from './access/policy/live.gateway';
import { Log } from './platform/log';
import { JobThreads, Threads } from './platform/threads/threads';

/** What every other module stands on. */
@Module({})
export class CoreModule {
  static with(config: Config): DynamicModule {
    const shared = [
      { provide: Config, useValue: config },
      Log,
      Database,
      Disks,
      DomainEvents,
      Live,
      Credentials,
      Policy,
      JobQueue,
      Threads,
      JobThreads,
    ];
    return {
      module: CoreModule,
      global: true,
      providers: [
        ...shared,
        LiveGateway,
        RateLimiter,
        { provide: APP_GUARD, useClass: AccessGuard },
        { provide: APP_INTERCEPTOR, useClass: RouteInterceptor },
        { provide: APP_FILTER, useClass: ErrorFilter },
      ],
      exports: shared,
    };
  }
}
