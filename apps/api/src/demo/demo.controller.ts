import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../platform/http/route';
import { DemoService } from './demo.service';

@Controller()
export class DemoController {
  constructor(private readonly demo: DemoService) {}

  @Route('listDemoAccounts', 'anyone')
  listDemoAccounts(): Out<'listDemoAccounts'> {
    return this.demo.accounts();
  }

  @Route('enterDemo', 'anyone')
  enterDemo(@Input() input: In<'enterDemo'>): Out<'enterDemo'> {
    return this.demo.enter(input);
  }
}
