import { z } from 'zod';
import { eventRole, me } from './accounts';
import { id } from './fields';
import { defineRoutes } from './route';

export const demoRoutes = defineRoutes({
  listDemoAccounts: {
    method: 'GET',
    path: '/api/demo/accounts',
    summary: 'The accounts of the fictional event. None unless the service runs with --demo',
    response: z.array(z.object({ id, name: z.string(), role: eventRole, company: z.string().nullable() })),
  },
  enterDemo: {
    method: 'POST',
    path: '/api/demo/sign-in',
    summary: 'Sign in to a demo account, without a password',
    body: z.object({ userId: id }),
    response: me,
  },
});
