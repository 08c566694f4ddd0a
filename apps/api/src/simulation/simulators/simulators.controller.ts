import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { SimulatorsService } from './simulators.service';

@Controller()
export class SimulatorsController {
  constructor(private readonly simulators: SimulatorsService) {}

  @Route('getSimulatorOptions', 'signed-in')
  getSimulatorOptions(): Out<'getSimulatorOptions'> {
    return Promise.resolve(this.simulators.options());
  }

  @Route('simulate', 'participant')
  simulate(@Input() input: In<'simulate'>): Out<'simulate'> {
    return this.simulators.simulate(input);
  }
}
