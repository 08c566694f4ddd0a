import * as who from './audiences';

export const table = {
  claimFault: { allow: who.SESSION_COMPANIES },
  listWithdrawals: { allow: who.PARTICIPANTS },
};
