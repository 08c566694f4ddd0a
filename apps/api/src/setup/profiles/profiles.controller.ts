import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { ProfilesService } from './profiles.service';

@Controller()
export class ProfilesController {
  constructor(private readonly profiles: ProfilesService) {}

  @Route('getProfile', 'participant')
  getProfile(@Input() input: In<'getProfile'>): Out<'getProfile'> {
    return this.profiles.get(input);
  }

  @Route('importProfile', 'organiser')
  importProfile(@Input() input: In<'importProfile'>): Out<'importProfile'> {
    return this.profiles.import(input);
  }

  @Route('checkProfile', 'organiser')
  checkProfile(@Input() input: In<'checkProfile'>): Out<'checkProfile'> {
    return this.profiles.check(input);
  }

  @Route('resetProfile', 'organiser')
  resetProfile(@Input() input: In<'resetProfile'>): Out<'resetProfile'> {
    return this.profiles.reset(input);
  }
}
