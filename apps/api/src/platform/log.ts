import { Injectable } from '@nestjs/common';
import pino, { type Logger } from 'pino';
import { Config } from './config';

/** JSON lines on standard error. Never give it a request's body, headers or URL: they hold secrets. */
@Injectable()
export class Log {
  private readonly logger: Logger;

  constructor(config: Config) {
    this.logger = pino({ level: config.logLevel, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  }

  info(message: string, fields: object = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: object = {}): void {
    this.logger.warn(fields, message);
  }

  /** Logs the stack alone, since a driver's error object carries its connection. */
  error(message: string, error: unknown, fields: object = {}): void {
    this.logger.error({ ...fields, error: error instanceof Error ? error.stack : String(error) }, message);
  }
}

/** Node prints a library's warning as plain text, which a log collector cannot read. For a process that is ours. */
export function logProcessWarnings(config: Config): void {
  const log = new Log(config);
  process
    .removeAllListeners('warning')
    .on('warning', ({ name, message }) => log.warn(message, { kind: name }));
}
