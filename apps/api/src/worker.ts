import 'reflect-metadata';
import type { Server } from 'node:http';
import { NestFactory } from '@nestjs/core';
import type { INestApplicationContext } from '@nestjs/common';
import { InputError } from '#errors';
import { AppModule } from './app.module';
import { LinkIssuer } from './access/auth/link-issuer';
import type { Config } from './platform/config';
import { Database } from './platform/database/database';
import { openDatabase } from './platform/database/open-database';
import { serveProbes } from './platform/status/probe-server';

export interface RunningWorker {
  app: INestApplicationContext;
  /** Puts its running jobs back in the queue. */
  stop(): Promise<void>;
}

/** The service without HTTP. It shares the embedded PostgreSQL of a service on the same data folder. */
export async function startWorker(config: Config, probePort?: number): Promise<RunningWorker> {
  const database = await openDatabase(config, { share: true });
  let app: INestApplicationContext | undefined;
  let probes: Server | undefined;
  const stop = async (): Promise<void> => {
    probes?.close();
    try {
      await app?.close();
    } finally {
      await database.stop();
    }
  };
  try {
    const module = AppModule.with({ ...config, databaseUrl: database.url, databaseDisk: database.folder ?? config.databaseDisk, headless: true });
    app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
    if (probePort !== undefined) probes = await serveProbes(app, config.host, probePort);
    return { app, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** For the operator, when no organiser can do it: the administrator's own password, say. */
export async function issueResetLink(config: Config, email: string): Promise<string> {
  const publicUrl = config.publicUrl ?? `http://127.0.0.1:${config.port}`;
  const worker = await startWorker({ ...config, publicUrl, jobs: false });
  try {
    const user = await worker.app
      .get(Database)
      .user.findUnique({ where: { email: email.trim().toLowerCase() } });
    if (!user) throw new InputError(`There is no account for ${email}.`);
    return (await worker.app.get(LinkIssuer).reset(user.email)).url;
  } finally {
    await worker.stop();
  }
}
