import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { hostname } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type BeforeApplicationShutdown, Injectable, type OnModuleInit } from '@nestjs/common';
import { InputError } from '#errors';
import { formatHostPort, type LineTestOrder } from '#sip';
import { Config } from '../../platform/config';
import { Database } from '../../platform/database/database';
import { Log } from '../../platform/log';
import type { LineConfig } from '../../platform/line-config';
import type { FromThread, TestCommand, TestNews, ToThread } from './messages';

const RESTART_MS = 2000;

/** The thread that holds this process's SIP line, with all its calls and modems. */
@Injectable()
export class LineThread implements OnModuleInit, BeforeApplicationShutdown {
  private readonly id = randomUUID();
  private readonly settings?: LineConfig;
  private readonly tests = new Map<number, (news: TestNews) => void>();
  private worker?: Worker;
  private restart?: NodeJS.Timeout;
  private advertising: Promise<unknown> = Promise.resolve();
  private lastTest = 0;
  private stopping = false;

  constructor(
    config: Config,
    private readonly db: Database,
    private readonly log: Log,
  ) {
    this.settings = config.jobs ? config.line : undefined;
  }

  get isConfigured(): boolean {
    return this.settings !== undefined;
  }

  async onModuleInit(): Promise<void> {
    if (this.settings) await this.start(this.settings);
  }

  /** After the jobs have stopped, and before the database closes. */
  async beforeApplicationShutdown(): Promise<void> {
    const { worker } = this;
    this.stopping = true;
    clearTimeout(this.restart);
    if (!worker) return;
    worker.postMessage({ type: 'close' } satisfies ToThread);
    await once(worker, 'exit').catch(() => undefined);
    await this.advertising;
    await this.db.lineHost.deleteMany({ where: { id: this.id } }).catch(() => undefined);
  }

  /** Starts a test, whose last news is always `closed`. Returns the way to command it. */
  play(order: LineTestOrder, listener: (news: TestNews) => void): (command: TestCommand) => void {
    const { worker } = this;
    if (!worker) throw new InputError('The SIP line is down. Start the tests again in a moment.');
    const test = ++this.lastTest;
    const send = (command: TestCommand): void => worker.postMessage({ ...command, test } satisfies ToThread);
    this.tests.set(test, listener);
    send({ type: 'start', order });
    return send;
  }

  private start(settings: LineConfig): Promise<void> {
    const worker = new Worker(require.resolve('./line.worker'), { workerData: settings });
    this.worker = worker;
    let started = false;
    return new Promise((resolve, reject) => {
      worker.on('message', (message: FromThread) => {
        if (message.type === 'notice') this.log.warn(message.text, { part: 'sip' });
        else if (message.type === 'refused') reject(new InputError(message.message));
        else if (message.type === 'status') {
          if (!started) this.log.info(`SIP is on ${formatHostPort(message.address)}, UDP and TCP`);
          started = true;
          void this.advertise(settings, message).then(() => resolve());
        } else {
          this.tests.get(message.test)?.(message);
          if (message.type === 'closed') this.tests.delete(message.test);
        }
      });
      worker.on('error', (error) => this.log.error("The SIP line's thread failed", error));
      worker.on('exit', () => {
        this.worker = undefined;
        for (const tell of this.tests.values()) tell({ type: 'closed', error: "The line's thread ended." });
        this.tests.clear();
        if (started) this.startAgain(settings);
        else reject(new Error("The SIP line's thread did not start."));
      });
    });
  }

  private startAgain(settings: LineConfig): void {
    if (this.stopping) return;
    this.restart = setTimeout(() => {
      this.start(settings).catch((error: unknown) => {
        this.log.error('The SIP line did not come back', error);
        this.startAgain(settings);
      });
    }, RESTART_MS);
  }

  /** Other processes learn of the line from the database. */
  private advertise(settings: LineConfig, status: FromThread & { type: 'status' }): Promise<unknown> {
    const { host, port } = status.address;
    const address = formatHostPort({
      host: settings.publicHost ?? (host === '0.0.0.0' || host === '::' ? hostname() : host),
      port,
    });
    const row = { address, hasTrunk: !!settings.trunk, trouble: status.trouble ?? null, seenAt: new Date() };
    const { id } = this;
    return (this.advertising = this.advertising
      .then(() => this.db.lineHost.upsert({ where: { id }, create: { id, ...row }, update: row }))
      // The database is away; the next status tries again.
      .catch(() => undefined));
  }
}
