import { Module } from '@nestjs/common';
import { DevicesController } from './devices.controller';
import { DevicesService } from './devices.service';
import { IfsService } from './ifs.service';

@Module({ controllers: [DevicesController], providers: [DevicesService, IfsService] })
export class DevicesModule {}
