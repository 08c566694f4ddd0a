import { accountRoutes } from './accounts';
import { bookingRoutes } from './bookings';
import { calendarRoutes } from './calendar';
import { deviceRoutes } from './devices';
import { eventRoutes } from './events';
import { evidenceRoutes } from './evidence';
import { jobRoutes } from './jobs';
import { partnerRoutes } from './partners';
import { peopleRoutes } from './people';
import { planRoutes } from './plans';
import { reportRoutes } from './reports';
import { runRoutes } from './runs';
import { serviceRoutes } from './service';
import { sessionRoutes } from './sessions';

/** Every route of the API, by operation name. */
export const routes = {
  ...serviceRoutes,
  ...accountRoutes,
  ...eventRoutes,
  ...peopleRoutes,
  ...deviceRoutes,
  ...bookingRoutes,
  ...planRoutes,
  ...partnerRoutes,
  ...calendarRoutes,
  ...sessionRoutes,
  ...runRoutes,
  ...evidenceRoutes,
  ...jobRoutes,
  ...reportRoutes,
};

export type Routes = typeof routes;
export type RouteName = keyof Routes;
