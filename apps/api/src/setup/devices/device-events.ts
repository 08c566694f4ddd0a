import type { IfsChange } from '#contract';
import { DomainEvent } from '../../platform/domain-events';
import type { Member } from '../../platform/http/actor';

/** The device has a new revision, or other technologies. */
export class DeviceChanged extends DomainEvent {
  constructor(readonly deviceId: string) {
    super();
  }
}

/** The device's newest revision has a new form. The answer is what that does to the sessions that `member` sees. */
export class IfsReplaced extends DomainEvent<IfsChange['sessions']> {
  constructor(
    readonly deviceId: string,
    readonly member: Member,
  ) {
    super();
  }
}
