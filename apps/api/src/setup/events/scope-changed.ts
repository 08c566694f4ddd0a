import { DomainEvent } from '../../platform/domain-events';

/** The event's technologies, tests in scope or catalogues are no longer what they were. */
export class ScopeChanged extends DomainEvent {
  constructor(readonly eventId: string) {
    super();
  }
}
