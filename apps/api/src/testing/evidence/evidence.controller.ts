import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { AttachmentsService } from './attachments.service';
import { CommentsService } from './comments.service';
import { MsdsService } from './msds.service';

@Controller()
export class EvidenceController {
  constructor(
    private readonly comments: CommentsService,
    private readonly attachments: AttachmentsService,
    private readonly msds: MsdsService,
  ) {}

  @Route('listComments', 'participant')
  listComments(@Input() input: In<'listComments'>): Out<'listComments'> {
    return this.comments.list(input);
  }

  @Route('addComment', 'participant')
  addComment(@Input() input: In<'addComment'>): Out<'addComment'> {
    return this.comments.add(input);
  }

  @Route('withdrawComment', 'participant')
  withdrawComment(@Input() input: In<'withdrawComment'>): Out<'withdrawComment'> {
    return this.comments.withdraw(input);
  }

  @Route('listAttachments', 'participant')
  listAttachments(@Input() input: In<'listAttachments'>): Out<'listAttachments'> {
    return this.attachments.list(input);
  }

  @Route('addAttachment', 'participant')
  addAttachment(@Input() input: In<'addAttachment'>): Out<'addAttachment'> {
    return this.attachments.add(input);
  }

  @Route('downloadAttachment', 'participant')
  downloadAttachment(@Input() input: In<'downloadAttachment'>): Out<'downloadAttachment'> {
    return this.attachments.download(input);
  }

  @Route('withdrawAttachment', 'participant')
  withdrawAttachment(@Input() input: In<'withdrawAttachment'>): Out<'withdrawAttachment'> {
    return this.attachments.withdraw(input);
  }

  @Route('listMsds', 'participant')
  listMsds(@Input() input: In<'listMsds'>): Out<'listMsds'> {
    return this.msds.list(input);
  }

  @Route('addMsd', 'participant')
  addMsd(@Input() input: In<'addMsd'>): Out<'addMsd'> {
    return this.msds.add(input);
  }

  @Route('pairMsds', 'participant')
  pairMsds(@Input() input: In<'pairMsds'>): Out<'pairMsds'> {
    return this.msds.pair(input);
  }

  @Route('separateMsds', 'participant')
  separateMsds(@Input() input: In<'separateMsds'>): Out<'separateMsds'> {
    return this.msds.separate(input);
  }

  @Route('withdrawMsd', 'participant')
  withdrawMsd(@Input() input: In<'withdrawMsd'>): Out<'withdrawMsd'> {
    return this.msds.withdraw(input);
  }
}
