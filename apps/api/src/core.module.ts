import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { AccessGuard } from './access/access.guard';
import { Policy } from './access/policy';
import { Credentials } from './auth/credentials';
import { Config } from './config';
import { Database } from './database/database';
import { ErrorFilter } from './http/error.filter';
import { RateLimiter } from './http/rate-limiter';
import { RouteInterceptor } from './http/route.interceptor';
import { JobQueue } from './jobs/job-queue';
import { Live } from './live/live';
import { LiveGateway } from './live/live.gateway';
import { Log } from './log';
import { JobThreads, Threads } from './threads/threads';

/** What every other module stands on. */
@Module({})
export class CoreModule {
  static with(config: Config): DynamicModule {
    const shared = [
      { provide: Config, useValue: config },
      Log,
      Database,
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
