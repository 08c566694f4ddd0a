import { Injectable } from '@nestjs/common';
import { Config } from '../config';
import { tooMany } from './refusal';

const WINDOW_MS = 60_000;

/** Keeps one runaway script from slowing the whole hall. Each API process counts for itself. */
@Injectable()
export class RateLimiter {
  private readonly spent = new Map<string, number>();
  private windowEnd = 0;

  constructor(private readonly config: Config) {}

  /** @param caller A person or, for requests without one, an address. */
  charge(caller: string, cost = 1): void {
    const now = Date.now();
    if (now >= this.windowEnd) {
      this.spent.clear();
      this.windowEnd = now + WINDOW_MS;
    }
    const spent = (this.spent.get(caller) ?? 0) + cost;
    this.spent.set(caller, spent);
    const { requestsPerMinute } = this.config;
    if (spent > requestsPerMinute)
      throw tooMany(`The limit is ${requestsPerMinute} requests a minute.`, (this.windowEnd - now) / 1000);
  }
}
