export { type Config, loadConfig } from './config';
export { type RunningService, startService } from './server';
