export { runBatch } from './trial';
