import { Injectable } from '@nestjs/common';
import { DiscoveryService, MetadataScanner, Reflector } from '@nestjs/core';
import { VERSION } from '#package';
import { Config } from '../config';
import { ping } from '../database/common.queries';
import { Database } from '../database/database';
import { Disks } from '../http/disks';
import { describeApi } from '../http/openapi';
import { type Out, ROUTE, type RouteBinding } from '../http/route';

@Injectable()
export class StatusService {
  private description?: Record<string, unknown>;

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly disks: Disks,
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
    private readonly reflector: Reflector,
  ) {}

  async health(): Out<'getHealth'> {
    await this.disks.checkNoneFull();
    await ping(this.db);
    const disks = await this.disks.warnings();
    return { status: 'ok', ...(disks.length > 0 && { disks }) };
  }

  async status(): Out<'getStatus'> {
    const needsSetup = !(await this.db.user.findFirst({ where: { admin: true }, select: { id: true } }));
    const disks = await this.disks.warnings();
    return { version: VERSION, needsSetup, demo: this.config.demo, now: new Date().toISOString(), disks };
  }

  openApi(): Record<string, unknown> {
    return (this.description ??= describeApi(this.bindings()));
  }

  private bindings(): RouteBinding[] {
    return this.discovery.getControllers().flatMap(({ instance }) => {
      const controller = instance as Record<string, () => unknown>;
      return this.scanner
        .getAllMethodNames(controller)
        .flatMap((method) => this.reflector.get<RouteBinding | undefined>(ROUTE, controller[method]) ?? []);
    });
  }
}
