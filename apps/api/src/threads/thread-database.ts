import 'reflect-metadata';
import type { Config } from '../config';
import { Database } from '../database/database';

/** More sessions than a usual event has. Reading so many on the event loop would hold up the testers' results. */
export const MANY_SESSIONS = 500;

let db: Database | undefined;

/** A worker thread's own connections, which end with it. */
export const threadDatabase = (config: Config): Database => (db ??= new Database(config));
