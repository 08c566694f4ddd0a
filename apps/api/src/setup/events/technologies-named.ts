import { DomainEvent } from '../../platform/domain-events';
import type { Member } from '../../platform/http/actor';

/** An organiser names the event's technologies, of which some may have no catalogue yet. */
export class TechnologiesNamed extends DomainEvent {
  constructor(
    readonly member: Member,
    readonly technologies: readonly string[],
  ) {
    super();
  }
}
