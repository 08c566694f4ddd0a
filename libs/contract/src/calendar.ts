import { z } from 'zod';
import { flag, instant } from './fields';
import { defineRoutes } from './route';

export const calendarRoutes = defineRoutes({
  getCalendarLink: {
    method: 'GET',
    path: '/api/companies/:companyId/calendar',
    summary: "When I made my address for the company's calendar, if I have one",
    response: z.object({ createdAt: instant.nullable() }),
  },
  createCalendarLink: {
    method: 'POST',
    path: '/api/companies/:companyId/calendar',
    summary: "Make my secret address for the company's calendar. It is shown once, and ends my last one",
    response: z.object({ url: z.string(), createdAt: instant }),
  },
  revokeCalendarLink: {
    method: 'DELETE',
    path: '/api/companies/:companyId/calendar',
    summary: "End my address for the company's calendar",
    query: z.object({
      everyone: flag.default(false).describe("End everyone's. For company admins and organisers"),
    }),
  },
  getCalendar: {
    method: 'GET',
    path: '/api/calendars/:secret/sessions.ics',
    summary: "A company's sessions as iCalendar, for whoever has the address. It holds no result",
    response: 'file',
  },
});
