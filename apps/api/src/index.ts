export { type Config, loadConfig } from './config';
export { type RunningService, startService } from './server';
export { PACKAGE_ROOT } from './package-root';
