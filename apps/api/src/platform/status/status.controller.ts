import { Controller } from '@nestjs/common';
import { type Out, Route } from '../http/route';
import { Metrics } from './metrics';
import { StatusService } from './status.service';

@Controller()
export class StatusController {
  constructor(
    private readonly status: StatusService,
    private readonly metrics: Metrics,
  ) {}

  @Route('getMetrics', 'anyone')
  getMetrics(): Out<'getMetrics'> {
    return this.metrics.scrape();
  }

  @Route('getHealth', 'anyone')
  getHealth(): Out<'getHealth'> {
    return this.status.health();
  }

  @Route('getStatus', 'anyone')
  getStatus(): Out<'getStatus'> {
    return this.status.status();
  }

  @Route('getOpenApi', 'anyone')
  getOpenApi(): Out<'getOpenApi'> {
    return Promise.resolve(this.status.openApi());
  }
}
