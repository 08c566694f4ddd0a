import * as who from './audiences';

export const table = {
  claimFault: { allow: who.SESSION_COMPANIES },
  previewRerun: { allow: who.SESSION_PARTIES },
  listOverturnedFailures: { allow: who.SESSION_PARTIES },
  listWithdrawals: { allow: who.PARTICIPANTS },
};
