import type { RouteDefinition } from './route';
import { type RouteName, routes } from './routes';

export interface RouteAddress extends Pick<RouteDefinition, 'method' | 'path'> {
  sends?: 'json' | 'file';
  answers?: 'json' | 'file';
}

const addressOf = ({ method, path, body, upload, response }: RouteDefinition): RouteAddress => ({
  method,
  path,
  sends: body ? 'json' : upload ? 'file' : undefined,
  answers: response && (response === 'file' ? 'file' : 'json'),
});

/** All that a client needs of each route. The web app's build puts the result here, and so leaves the schemas out. */
export const addresses = Object.fromEntries(
  Object.entries(routes).map(([name, route]) => [name, addressOf(route)]),
) as Record<RouteName, RouteAddress>;
