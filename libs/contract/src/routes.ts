import { accountRoutes } from './accounts';
import { boardRoutes } from './board';
import { bookingRoutes } from './bookings';
import { callRoutes } from './calls';
import { calendarRoutes } from './calendar';
import { catalogRoutes } from './catalogs';
import { demoRoutes } from './demo';
import { deviceRoutes } from './devices';
import { eventRoutes } from './events';
import { evidenceRoutes } from './evidence';
import { jobRoutes } from './jobs';
import { lineRoutes } from './lines';
import { partnerRoutes } from './partners';
import { peopleRoutes } from './people';
import { planRoutes } from './plans';
import { profileRoutes } from './profiles';
import { reportRoutes } from './reports';
import { recordingRoutes } from './recordings';
import { runRoutes } from './runs';
import { serviceRoutes } from './service';
import { sessionRoutes } from './sessions';
import { simulatorRoutes } from './simulators';

/** Every route of the API, by operation name. */
export const routes = {
  ...serviceRoutes,
  ...accountRoutes,
  ...eventRoutes,
  ...catalogRoutes,
  ...peopleRoutes,
  ...deviceRoutes,
  ...bookingRoutes,
  ...planRoutes,
  ...partnerRoutes,
  ...calendarRoutes,
  ...sessionRoutes,
  ...runRoutes,
  ...evidenceRoutes,
  ...callRoutes,
  ...boardRoutes,
  ...recordingRoutes,
  ...simulatorRoutes,
  ...lineRoutes,
  ...profileRoutes,
  ...jobRoutes,
  ...demoRoutes,
  ...reportRoutes,
};

export type Routes = typeof routes;
export type RouteName = keyof Routes;
