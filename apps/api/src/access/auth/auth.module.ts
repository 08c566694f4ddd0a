import { Module } from '@nestjs/common';
import { AccountsService } from './accounts.service';
import { AuthController } from './auth.controller';
import { LinkIssuer } from './link-issuer';
import { LinksService } from './links.service';
import { Mailer } from './mailer';
import { Passwords } from './passwords';
import { SignInThrottle } from './sign-in-throttle';

@Module({
  controllers: [AuthController],
  providers: [AccountsService, LinksService, LinkIssuer, Mailer, Passwords, SignInThrottle],
  exports: [AccountsService, LinkIssuer],
})
export class AuthModule {}
