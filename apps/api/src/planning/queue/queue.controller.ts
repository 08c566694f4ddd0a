import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { QueueService } from './queue.service';

@Controller()
export class QueueController {
  constructor(private readonly queue: QueueService) {}

  @Route('getQueueLoad', 'organiser')
  getQueueLoad(@Input() input: In<'getQueueLoad'>): Out<'getQueueLoad'> {
    return this.queue.load(input);
  }

  @Route('listQueuedJobs', 'organiser')
  listQueuedJobs(@Input() input: In<'listQueuedJobs'>): Out<'listQueuedJobs'> {
    return this.queue.list(input);
  }

  @Route('cancelQueuedJob', 'organiser')
  cancelQueuedJob(@Input() input: In<'cancelQueuedJob'>): Out<'cancelQueuedJob'> {
    return this.queue.cancelOne(input);
  }

  @Route('cancelWaitingJobs', 'organiser')
  cancelWaitingJobs(@Input() input: In<'cancelWaitingJobs'>): Out<'cancelWaitingJobs'> {
    return this.queue.cancelWaiting(input);
  }
}
