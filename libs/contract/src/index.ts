export * from './accounts';
export * from './board';
export * from './bookings';
export * from './calls';
export * from './calendar';
export * from './catalogs';
// By name, like `MIB`, so that the web app's first script can have them without the schemas.
export {
  type ApiClient,
  ApiError,
  type ClientOptions,
  createClient,
  fetchWithCookie,
  type RequestOf,
  type ResponseOf,
  urlOf,
} from './client';
export * from './demo';
export * from './devices';
export * from './events';
export * from './evidence';
export * from './fields';
export * from './jobs';
export * from './kpis';
export * from './lines';
export * from './live';
export * from './partners';
export * from './people';
export * from './plans';
export * from './profiles';
export * from './released';
export * from './reports';
export * from './recordings';
export * from './route';
export * from './routes';
export * from './runs';
export type { DiskName, DiskWarning } from './service';
export * from './sessions';
export * from './simulators';
export { MIB } from './units';
