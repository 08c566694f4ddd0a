import { Injectable } from '@nestjs/common';
import { hash, verify } from '@node-rs/argon2';
import { newSecret } from './secrets';
import { SignInThrottle } from './sign-in-throttle';

/** Argon2id, with the library's defaults of 19 MiB and two passes. */
@Injectable()
export class Passwords {
  private decoy?: Promise<string>;

  constructor(private readonly throttle: SignInThrottle) {}

  /** Keyboards compose accented letters in different ways. */
  hash(password: string): Promise<string> {
    return hash(password.normalize('NFKC'));
  }

  /** Takes as long without an account as with one, so that timing does not tell who has one. */
  matches(
    account: { email: string; passwordHash?: string },
    password: string,
    address = '',
  ): Promise<boolean> {
    return this.throttle.attempt(account.email, address, async () =>
      verify(account.passwordHash ?? (await (this.decoy ??= hash(newSecret()))), password.normalize('NFKC')),
    );
  }
}
