import * as who from './audiences';

export const table = {
  getSimulatorOptions: { allow: who.SIGNED_IN },
  simulate: { allow: who.SESSION_PARTIES },
  listDemoAccounts: { allow: who.EVERYONE },
  enterDemo: { allow: [], request: (world) => ({ body: { userId: world.organiser.me.id } }) },
};
