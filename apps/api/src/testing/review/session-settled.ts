import { DomainEvent } from '../../platform/domain-events';

/** A session's results have been approved by all, upheld or annulled. Raised under the session's lock. */
export class SessionSettled extends DomainEvent {
  constructor(
    readonly session: { id: string; version: number; devices: { deviceId: string }[] },
    readonly annulled: boolean,
  ) {
    super();
  }
}
