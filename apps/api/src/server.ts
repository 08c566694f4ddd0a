import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { InputError, messageOf } from '#errors';
import { AppModule } from './app.module';
import { LinkIssuer } from './access/auth/link-issuer';
import type { Config } from './platform/config';
import { openDatabase } from './platform/database/open-database';
import { limitHeapGrowth } from './platform/heap';
import { drain } from './platform/http/drain';
import { useMiddleware } from './middleware';
import { LiveGateway } from './access/policy/live.gateway';

export interface RunningService {
  /** Where it listens. */
  url: string;
  /** The one-time link that creates the first account, while there is none. */
  setupUrl?: string;
  app: INestApplicationContext;
  /** Finishes the requests under way, then stops everything that it started. */
  stop(): Promise<void>;
}

async function listen(app: NestExpressApplication, { port, host }: Config): Promise<string> {
  await app.init();
  await app.listen(port, host).catch((error: unknown) => {
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      `Cannot listen on ${host}:${port}: ${inUse ? 'the port is in use. Choose another with --port.' : messageOf(error)}`,
    );
  });
  const shown = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `http://${shown}:${(app.getHttpServer().address() as AddressInfo).port}`;
}

export async function startService(given: Config): Promise<RunningService> {
  limitHeapGrowth();
  const database = await openDatabase(given);
  const config = { ...given, databaseUrl: database.url, databaseDisk: database.folder ?? given.databaseDisk };
  let app: NestExpressApplication | undefined;
  const stop = async (): Promise<void> => {
    try {
      const drained = app && drain(app.getHttpServer());
      app?.get(LiveGateway).close();
      await drained;
      await app?.close();
    } finally {
      await database.stop();
    }
  };

  try {
    app = await NestFactory.create<NestExpressApplication>(AppModule.with(config), {
      logger: false,
      bodyParser: false,
      abortOnError: false,
    });
    useMiddleware(app, config);
    app.get(LiveGateway).attach(app.getHttpServer());
    const url = await listen(app, config);
    config.publicUrl ??= url;
    return { url, setupUrl: await app.get(LinkIssuer).setup(), app, stop };
  } catch (error) {
    // The first failure is the one to report.
    await stop().catch(() => undefined);
    throw error;
  }
}
