import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { RecordingsService } from './recordings.service';

@Controller()
export class RecordingsController {
  constructor(private readonly recordings: RecordingsService) {}

  @Route('analyzeRecording', 'participant')
  analyzeRecording(@Input() input: In<'analyzeRecording'>): Out<'analyzeRecording'> {
    return this.recordings.upload(input);
  }

  @Route('analyzeAttachment', 'participant')
  analyzeAttachment(@Input() input: In<'analyzeAttachment'>): Out<'analyzeAttachment'> {
    return this.recordings.ofAttachment(input);
  }
}
