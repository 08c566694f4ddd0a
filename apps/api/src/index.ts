export { type Config, loadConfig } from './config';
export { type RunningService, startService } from './server';
export { logProcessWarnings } from './log';
export { PACKAGE_ROOT } from '#package';
export { backup } from './backup/backup';
export { restore } from './backup/restore';
export { issueResetLink, type RunningWorker, startWorker } from './worker';
