import { Injectable } from '@nestjs/common';
import { Config } from '../../platform/config';
import { Log } from '../../platform/log';

const TIMEOUT_MS = 10_000;

@Injectable()
export class Mailer {
  constructor(
    private readonly config: Config,
    private readonly log: Log,
  ) {}

  /** Never throws: the link is also shown to whoever made it. */
  async send(to: string, subject: string, text: string): Promise<'sent' | 'failed' | 'off'> {
    if (!this.config.mail) return 'off';
    const { url, from } = this.config.mail;
    try {
      const { createTransport } = await import('nodemailer');
      const timeouts = {
        connectionTimeout: TIMEOUT_MS,
        greetingTimeout: TIMEOUT_MS,
        socketTimeout: TIMEOUT_MS,
      };
      await createTransport({ url, ...timeouts }).sendMail({ from, to, subject, text });
      return 'sent';
    } catch (error) {
      this.log.error('A mail was not sent', error);
      return 'failed';
    }
  }
}
