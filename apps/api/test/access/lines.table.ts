import * as who from './audiences';

export const table = {
  getEventLine: { allow: who.ORGANISER },
  setAllowedTargets: { allow: who.ORGANISER, request: () => ({ body: { allowed: [] } }) },
  listSipPsaps: { allow: who.ORGANISER },
  markTestPsap: { allow: who.ORGANISER, request: () => ({ body: { testPsap: false, address: '' } }) },
  getSessionLine: { allow: who.SESSION_PARTIES },
};
