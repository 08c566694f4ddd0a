import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { PartnersService } from './partners.service';

@Controller()
export class PartnersController {
  constructor(private readonly partners: PartnersService) {}

  @Route('findPartners', 'participant')
  findPartners(@Input() input: In<'findPartners'>): Out<'findPartners'> {
    return this.partners.find(input);
  }
}
