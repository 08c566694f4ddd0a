import { key } from '../support/service';
import * as who from './audiences';

const sheet = ({ sessionId }) => ({ sessionId, technology: 'GSM' });

async function plantedCall(world) {
  const body = { key: key(), kind: 'callback', established: true, voice: true, comment: 'trade-secret' };
  return { callId: (await world.alder.api.addCall({ ...sheet(world), body })).id };
}

async function plantedImport(world) {
  const file = Buffer.from(`kind,established,voice,msd,note\necall,yes,yes,ok,${key()}\n`);
  const imported = await world.alder.api.importCallLog({
    ...sheet(world),
    query: { name: 'trade-secret' },
    file,
  });
  return { importId: imported.import.id };
}

export const table = {
  addCall: { allow: who.SESSION_PARTIES },
  withdrawCall: { allow: who.SESSION_PARTIES, request: plantedCall },
  listSessionCalls: { allow: who.SESSION_PARTIES, request: plantedCall },
  getSessionKpis: { allow: who.SESSION_PARTIES },
  listCalls: { allow: who.PARTICIPANTS, request: plantedCall },
  getKpis: { allow: who.PARTICIPANTS, request: () => ({ query: { by: 'pair' } }) },
  listKpis: { allow: who.PARTICIPANTS, request: () => ({ query: { by: 'pair' } }) },
  getCallLogTemplate: { allow: who.EVERYONE, request: () => ({ query: { format: 'csv' } }) },
  previewCallLog: { allow: who.SESSION_PARTIES },
  importCallLog: { allow: who.SESSION_PARTIES },
  listCallImports: { allow: who.SESSION_PARTIES, request: plantedImport },
  withdrawCallImport: { allow: who.SESSION_PARTIES, request: plantedImport },

  getBoard: { allow: who.PARTICIPANTS },
  listFailures: { allow: who.PARTICIPANTS, request: () => ({ query: { testId: 'TD_BAS_01' } }) },
  getAnonymousTotals: { allow: who.MEMBERS },
};
