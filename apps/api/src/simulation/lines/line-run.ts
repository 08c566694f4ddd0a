import { InputError } from '#errors';
import type { LineTestOrder } from '#sip';
import type { LineRunStore } from './line-run-store';
import type { LineThread } from './line-thread';
import type { TestCommand, TestNews } from './messages';

/** A person's answer may have been stored by any process, so we look for it. */
const POLL_MS = 400;
/** While nobody has been asked, one poll in so many is enough. */
const IDLE_POLLS = 8;
const PATIENCE_MINUTES = 30;

export interface Activity {
  calls: number;
  question: { step: number; expected: string; seen: string } | null;
  /** Why our NG-eCalls go to the ordinary address. */
  whyNoUrn?: string;
}

export interface LineRunOptions {
  order: LineTestOrder;
  store: LineRunStore;
  signal: AbortSignal;
  /** The organiser's list as it is now. */
  allowed(): Promise<string[]>;
  /** Whether the organiser's mark on the address still stands. */
  isTestPsap(): Promise<boolean>;
  /** Why an NG-eCall of ours has no service URN, if that is known beforehand. */
  whyNoUrn?: string;
  show(activity: Activity): Promise<void>;
}

/**
 * Joins a test on the line's thread to its run. The stored log is the only truth: the simulator proposes an entry, and
 * moves on when it reads the next row back, its own or a person's.
 */
export class LineRun {
  /** Settles when the calls are over and everything is stored. */
  readonly finished: Promise<void>;
  private readonly command: (command: TestCommand) => void;
  private activity: Activity = { calls: 0, question: null };
  private work = Promise.resolve();
  private failure?: Error;
  private position = 0;
  private movedAt = Date.now();
  private polling = false;
  private polls = 0;
  private shown?: Activity;

  constructor(
    thread: LineThread,
    private readonly options: LineRunOptions,
  ) {
    const { order, signal } = options;
    this.activity.whyNoUrn = options.whyNoUrn;
    let close: () => void;
    const closed = new Promise<void>((resolve) => (close = resolve));
    this.command = thread.play(order, (news) => {
      this.hear(news);
      if (news.type === 'closed') close();
    });
    const stop = (): void => this.stop(signal.reason);
    signal.addEventListener('abort', stop);
    const timer = setInterval(() => this.poll(), POLL_MS);
    this.poll();
    this.finished = closed.then(async () => {
      clearInterval(timer);
      await this.work;
      signal.removeEventListener('abort', stop);
      if (this.failure) throw this.failure;
    });
  }

  private stop(error: unknown): void {
    this.failure ??= error as Error;
    this.command({ type: 'stop' });
  }

  private queue(task: () => Promise<void>, evenIfStopped = false): void {
    this.work = this.work
      .then(() => (this.failure && !evenIfStopped ? undefined : task()))
      .catch((error: unknown) => this.stop(error));
  }

  private hear(news: TestNews): void {
    const { store } = this.options;
    switch (news.type) {
      case 'entry':
        return this.queue(() => store.append(news.entry, news.position).then(() => this.readBack()));
      case 'record':
        return this.queue(() => store.addRecord(news.record));
      case 'call':
        return this.queue(() => store.addCall(news.call, this.activity.whyNoUrn), true);
      case 'no-urn':
        this.activity = { ...this.activity, whyNoUrn: news.why };
        return;
      case 'calls':
        this.activity = { ...this.activity, calls: news.count };
        return;
      case 'question': {
        const { step, evidence } = news.question;
        const question = { step, expected: evidence.expected, seen: evidence.seen };
        if (news.position === this.position) this.activity = { ...this.activity, question };
        return;
      }
      case 'closed':
        if (news.error) this.failure ??= new Error(news.error);
    }
  }

  private poll(): void {
    if (this.polling) return;
    this.polling = true;
    this.queue(async () => {
      const { options } = this;
      const isDue = ++this.polls % IDLE_POLLS === 0;
      if (isDue || this.activity.question) await this.readBack();
      if (this.activity !== this.shown) await options.show((this.shown = this.activity));
      if (isDue) this.command({ type: 'allow', allowed: await options.allowed() });
      if (isDue && options.order.emergencyUrn && !(await options.isTestPsap()))
        throw new InputError(
          `${options.order.to} is no longer marked as a test PSAP, so the simulator stopped.`,
        );
      this.polling = false;
      if (Date.now() - this.movedAt < PATIENCE_MINUTES * 60_000) return;
      const { testId } = options.order.request;
      throw new InputError(
        `${testId} has not moved for ${PATIENCE_MINUTES} minutes, so the simulator left it open.`,
      );
    });
  }

  private async readBack(): Promise<void> {
    for (const entry of await this.options.store.entriesFrom(this.position)) {
      this.position++;
      this.movedAt = Date.now();
      if (this.activity.question) this.activity = { ...this.activity, question: null };
      this.command({ type: 'accept', entry });
    }
  }
}
