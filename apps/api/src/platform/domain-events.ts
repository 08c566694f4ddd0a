import { Injectable } from '@nestjs/common';
import type { Tx } from './database/database';

/** Something that has happened in one area, and that a later area must follow. */
export abstract class DomainEvent<Answer = void> {
  /** Only a type: what each handler tells the raiser. */
  declare readonly answer: Answer;
}

type Kind<Event> = new (...args: never[]) => Event;
type Handler<Event extends DomainEvent<unknown>> = (tx: Tx, event: Event) => Promise<Event['answer']>;

@Injectable()
export class DomainEvents {
  private readonly handlers = new Map<unknown, ((tx: Tx, event: never) => Promise<unknown>)[]>();

  on<Event extends DomainEvent<unknown>>(kind: Kind<Event>, handler: Handler<Event>): void {
    this.handlers.set(kind, [...(this.handlers.get(kind) ?? []), handler]);
  }

  /** Runs the handlers one after another in the raiser's transaction, so that all of it commits or none. */
  async raise<Event extends DomainEvent<unknown>>(tx: Tx, event: Event): Promise<Event['answer'][]> {
    const answers: Event['answer'][] = [];
    for (const handler of this.handlers.get(event.constructor) ?? [])
      answers.push(await handler(tx, event as never));
    return answers;
  }
}
