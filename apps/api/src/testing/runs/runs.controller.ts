import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { FaultClaimsService } from './fault-claims.service';
import { RunsService } from './runs.service';

@Controller()
export class RunsController {
  constructor(
    private readonly runs: RunsService,
    private readonly faults: FaultClaimsService,
  ) {}

  @Route('listRuns', 'participant')
  listRuns(@Input() input: In<'listRuns'>): Out<'listRuns'> {
    return this.runs.list(input);
  }

  @Route('recordResult', 'participant')
  recordResult(@Input() input: In<'recordResult'>): Out<'recordResult'> {
    return this.runs.record(input);
  }

  @Route('rerun', 'participant')
  rerun(@Input() input: In<'rerun'>): Out<'rerun'> {
    return this.runs.rerun(input);
  }

  @Route('previewRerun', 'participant')
  previewRerun(@Input() input: In<'previewRerun'>): Out<'previewRerun'> {
    return this.runs.previewRerun(input);
  }

  @Route('listOverturnedFailures', 'participant')
  listOverturnedFailures(@Input() input: In<'listOverturnedFailures'>): Out<'listOverturnedFailures'> {
    return this.runs.overturned(input);
  }

  @Route('claimFault', 'vendor')
  claimFault(@Input() input: In<'claimFault'>): Out<'claimFault'> {
    return this.faults.claim(input);
  }
}
