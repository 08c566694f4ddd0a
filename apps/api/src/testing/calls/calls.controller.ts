import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { CallListService } from './call-list.service';
import { CallLogsService } from './call-logs.service';
import { CallsService } from './calls.service';

@Controller()
export class CallsController {
  constructor(
    private readonly calls: CallsService,
    private readonly logs: CallLogsService,
    private readonly lists: CallListService,
  ) {}

  @Route('addCall', 'participant')
  addCall(@Input() input: In<'addCall'>): Out<'addCall'> {
    return this.calls.add(input);
  }

  @Route('withdrawCall', 'participant')
  withdrawCall(@Input() input: In<'withdrawCall'>): Out<'withdrawCall'> {
    return this.calls.withdraw(input);
  }

  @Route('listSessionCalls', 'participant')
  listSessionCalls(@Input() input: In<'listSessionCalls'>): Out<'listSessionCalls'> {
    return this.lists.ofSession(input);
  }

  @Route('listCalls', 'participant')
  listCalls(@Input() input: In<'listCalls'>): Out<'listCalls'> {
    return this.lists.ofEvent(input);
  }

  @Route('getCallLogTemplate', 'anyone')
  getCallLogTemplate(@Input() input: In<'getCallLogTemplate'>): Out<'getCallLogTemplate'> {
    return this.logs.template(input);
  }

  @Route('previewCallLog', 'participant')
  previewCallLog(@Input() input: In<'previewCallLog'>): Out<'previewCallLog'> {
    return this.logs.preview(input);
  }

  @Route('importCallLog', 'participant')
  importCallLog(@Input() input: In<'importCallLog'>): Out<'importCallLog'> {
    return this.logs.import(input);
  }

  @Route('listCallImports', 'participant')
  listCallImports(@Input() input: In<'listCallImports'>): Out<'listCallImports'> {
    return this.logs.list(input);
  }

  @Route('withdrawCallImport', 'participant')
  withdrawCallImport(@Input() input: In<'withdrawCallImport'>): Out<'withdrawCallImport'> {
    return this.logs.withdraw(input);
  }
}
