export { simulateTest as default } from '#simulation';
