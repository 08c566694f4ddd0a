import type { In, Out } from '../http/route';
import type { Viewer } from '../access/visibility';
import { KpisService } from '../calls/kpis.service';
import type { Database } from '../database/database';
import { BoardService } from './board.service';

export type SummaryName = 'getBoard' | 'getAnonymousTotals' | 'getKpis';

/** Plain data, so that it can cross to a thread and serve as a key. */
export interface SummaryOrder<Name extends SummaryName = SummaryName> {
  name: Name;
  member: Viewer;
  query: In<Name>['query'];
}

const SUMMARIES: { [Name in SummaryName]: (db: Database, order: SummaryOrder<Name>) => Out<Name> } = {
  getBoard: (db, order) => new BoardService(db).named(order),
  getAnonymousTotals: (db, order) => new BoardService(db).anonymous(order),
  getKpis: (db, order) => new KpisService(db).ofEvent(order),
};

/** The figures that read a whole event. */
export const summarise = <Name extends SummaryName>(db: Database, order: SummaryOrder<Name>): Out<Name> =>
  SUMMARIES[order.name](db, order);
