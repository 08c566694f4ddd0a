import { Injectable } from '@nestjs/common';
import { Gauge, Histogram, Registry } from 'prom-client';
import { Database } from '../database/database';
import { Disks } from '../http/disks';
import type { Download } from '../http/route';
import { Live } from '../live/live';

/** Prometheus metrics. They name no event, company or result. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    name: 'ecall_request_duration_seconds',
    help: 'Time to answer an API request',
    labelNames: ['route', 'status'],
    buckets: [0.01, 0.03, 0.1, 0.3, 1, 3, 10],
    registers: [this.registry],
  });

  constructor(db: Database, live: Live, disks: Disks) {
    this.gauge('process_resident_memory_bytes', 'Resident memory of this process', () =>
      process.memoryUsage.rss(),
    );
    this.gauge('ecall_sockets', 'Open sockets on this process', () => live.io.sockets.sockets.size);
    this.gauge('ecall_database_waiting', 'Queries that wait for a connection', () => db.pool.waitingCount);
    for (const state of ['queued', 'running'] as const) {
      this.gauge(`ecall_jobs_${state}`, `Jobs that are ${state}`, () =>
        db.job.count({ where: { state } }).catch(() => NaN),
      );
    }
    for (const disk of ['database', 'spool'] as const) {
      this.gauge(`ecall_${disk}_disk_free_bytes`, `Room left on the ${disk} disk, where this process can see it`, async () => (await disks.freeBytes(disk)) ?? NaN);
      this.gauge(`ecall_${disk}_disk_full`, `1 while the ${disk} disk is full`, async () => Number((await disks.warning(disk))?.state === 'full'));
    }
  }

  observe(route: string, status: number, seconds: number): void {
    this.requests.observe({ route, status }, seconds);
  }

  async scrape(): Promise<Download & { content: string }> {
    return { name: 'metrics.txt', type: this.registry.contentType, content: await this.registry.metrics() };
  }

  private gauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name,
      help,
      registers: [this.registry],
      collect: async () => gauge.set(await read()),
    });
  }
}
