import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../http/route';
import { JobsService } from './jobs.service';

@Controller()
export class JobsController {
  constructor(private readonly jobs: JobsService) {}

  @Route('getJob', 'participant')
  getJob(@Input() input: In<'getJob'>): Out<'getJob'> {
    return this.jobs.get(input);
  }

  @Route('cancelJob', 'participant')
  cancelJob(@Input() input: In<'cancelJob'>): Out<'cancelJob'> {
    return this.jobs.cancel(input);
  }

  @Route('listSessionJobs', 'participant')
  listSessionJobs(@Input() input: In<'listSessionJobs'>): Out<'listSessionJobs'> {
    return this.jobs.listForSession(input);
  }
}
