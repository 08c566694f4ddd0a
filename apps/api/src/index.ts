export { type Config, loadConfig } from './platform/config';
export { type RunningService, startService } from './server';
export { logProcessWarnings } from './platform/log';
export { PACKAGE_ROOT } from '#package';
export { backup } from './platform/backup/backup';
export { restore } from './platform/backup/restore';
export { issueResetLink, type RunningWorker, startWorker } from './worker';
