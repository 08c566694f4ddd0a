import * as who from './audiences';

export const table = {
  getSimulatorOptions: { allow: who.SIGNED_IN },
  simulate: { allow: who.SESSION_PARTIES },
  getProfile: { allow: who.PARTICIPANTS },
  importProfile: { allow: who.ORGANISER },
  checkProfile: { allow: who.ORGANISER },
  resetProfile: { allow: who.ORGANISER },
  listDemoAccounts: { allow: who.EVERYONE },
  enterDemo: { allow: [], request: (world) => ({ body: { userId: world.organiser.me.id } }) },
};
