import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { AccountsService } from './accounts.service';
import { LinksService } from './links.service';

@Controller()
export class AuthController {
  constructor(
    private readonly accounts: AccountsService,
    private readonly links: LinksService,
  ) {}

  @Route('signIn', 'anyone')
  signIn(@Input() input: In<'signIn'>): Out<'signIn'> {
    return this.accounts.signIn(input);
  }

  @Route('signOut', 'in-person')
  signOut(@Input() input: In<'signOut'>): Out<'signOut'> {
    return this.accounts.signOut(input);
  }

  @Route('readLink', 'anyone')
  readLink(@Input() input: In<'readLink'>): Out<'readLink'> {
    return this.links.read(input);
  }

  @Route('useLink', 'anyone')
  useLink(@Input() input: In<'useLink'>): Out<'useLink'> {
    return this.links.use(input);
  }

  @Route('getMe', 'signed-in')
  getMe(@Input() input: In<'getMe'>): Out<'getMe'> {
    return this.accounts.me(input.actor);
  }

  @Route('changePassword', 'in-person')
  changePassword(@Input() input: In<'changePassword'>): Out<'changePassword'> {
    return this.accounts.changePassword(input);
  }

  @Route('listTokens', 'in-person')
  listTokens(@Input() input: In<'listTokens'>): Out<'listTokens'> {
    return this.accounts.listTokens(input);
  }

  @Route('createToken', 'in-person')
  createToken(@Input() input: In<'createToken'>): Out<'createToken'> {
    return this.accounts.createToken(input);
  }

  @Route('revokeToken', 'in-person')
  revokeToken(@Input() input: In<'revokeToken'>): Out<'revokeToken'> {
    return this.accounts.revokeToken(input);
  }
}
