import * as who from './audiences';

export const table = {
  getEventLine: { allow: who.ORGANISER },
  setAllowedTargets: { allow: who.ORGANISER, request: () => ({ body: { allowed: [] } }) },
  getSessionLine: { allow: who.SESSION_PARTIES },
};
