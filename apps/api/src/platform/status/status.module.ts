import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { Metrics } from './metrics';
import { StatusController } from './status.controller';
import { StatusService } from './status.service';

@Module({ imports: [DiscoveryModule], controllers: [StatusController], providers: [StatusService, Metrics] })
export class StatusModule {}
