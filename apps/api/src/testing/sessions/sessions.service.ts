import { Injectable } from '@nestjs/common';
import { auditTrail } from '../../access/audit/audit';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { sessionView } from './session-view';

@Injectable()
export class SessionsService {
  constructor(private readonly db: Database) {}

  /** From one snapshot, so that the version that someone approves is that of the results they read. */
  get({ sessionId }: In<'getSession'>): Out<'getSession'> {
    return this.db.$transaction((tx) => sessionView(tx, sessionId), { isolationLevel: 'RepeatableRead' });
  }

  auditTrail({ sessionId, query }: In<'getSessionAudit'>): Out<'getSessionAudit'> {
    return auditTrail(this.db, { sessionId }, query);
  }
}
