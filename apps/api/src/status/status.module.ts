import { Module } from '@nestjs/common';
import { StatusController } from './status.controller';
import { StatusService } from './status.service';
import { DiscoveryModule } from '@nestjs/core';

@Module({ imports: [DiscoveryModule], controllers: [StatusController], providers: [StatusService] })
export class StatusModule {}
