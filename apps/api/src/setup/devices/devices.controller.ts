import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { DevicesService } from './devices.service';
import { IfsService } from './ifs.service';

@Controller()
export class DevicesController {
  constructor(
    private readonly devices: DevicesService,
    private readonly ifs: IfsService,
  ) {}

  @Route('listDevices', 'participant')
  listDevices(@Input() input: In<'listDevices'>): Out<'listDevices'> {
    return this.devices.list(input);
  }

  @Route('createDevice', 'manager')
  createDevice(@Input() input: In<'createDevice'>): Out<'createDevice'> {
    return this.devices.create(input);
  }

  @Route('getDevice', 'participant')
  getDevice(@Input() input: In<'getDevice'>): Out<'getDevice'> {
    return this.devices.get(input);
  }

  @Route('updateDevice', 'participant')
  updateDevice(@Input() input: In<'updateDevice'>): Out<'updateDevice'> {
    return this.devices.update(input);
  }

  @Route('saveIfsDraft', 'participant')
  saveIfsDraft(@Input() input: In<'saveIfsDraft'>): Out<'saveIfsDraft'> {
    return this.ifs.saveDraft(input);
  }

  @Route('previewIfsFile', 'participant')
  previewIfsFile(@Input() input: In<'previewIfsFile'>): Out<'previewIfsFile'> {
    return this.ifs.preview(input);
  }

  @Route('submitIfs', 'manager')
  submitIfs(@Input() input: In<'submitIfs'>): Out<'submitIfs'> {
    return this.ifs.submit(input);
  }

  @Route('downloadDeviceIfsTemplate', 'participant')
  downloadDeviceIfsTemplate(
    @Input() input: In<'downloadDeviceIfsTemplate'>,
  ): Out<'downloadDeviceIfsTemplate'> {
    return this.ifs.deviceTemplate(input);
  }

  @Route('downloadIfsTemplate', 'anyone')
  downloadIfsTemplate(@Input() input: In<'downloadIfsTemplate'>): Out<'downloadIfsTemplate'> {
    return this.ifs.template(input);
  }
}
