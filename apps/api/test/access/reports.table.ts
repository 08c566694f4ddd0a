import { approve, pass } from '../support/event';
import { key } from '../support/service';
import * as who from './audiences';

let signed;

/** A report of Alder and Birch, from a session of its own: the walk's session is never approved. */
async function signedReport(world) {
  const { alder, birch } = world;
  const ivs = await world.addDevice(alder, 'IVS', { name: `Alder ${key()}` });
  const sessionId = await world.book(ivs, birch.psap);
  await pass(alder, sessionId, 'TD_BAS_01');
  await approve(sessionId, alder, birch);
  return { reportId: (await alder.api.signSessionReport({ sessionId })).id };
}

const aReport = (world) => (signed ??= signedReport(world));
const asJson = () => ({ query: { format: 'json' } });

export const table = {
  previewSessionReport: { allow: who.SESSION_PARTIES, request: asJson },
  signSessionReport: { allow: who.SESSION_PARTIES },
  previewDeviceReport: { allow: who.COMPANY_AND_ORGANISER, request: asJson },
  signDeviceReport: { allow: who.COMPANY_AND_ORGANISER },
  previewEventReport: { allow: who.ORGANISER, request: asJson },
  signEventReport: { allow: who.ORGANISER },
  listReports: { allow: who.MEMBERS },
  downloadReport: { allow: who.SESSION_PARTIES, request: aReport },
  revokeReport: { allow: who.ORGANISER, request: aReport },

  getReportStatus: { allow: who.EVERYONE, request: () => ({ hash: '0'.repeat(64) }) },
  verifyReport: { allow: who.EVERYONE },
  getReportSchema: { allow: who.EVERYONE },
  downloadCertificates: { allow: who.EVERYONE },

  listSigningKeys: { allow: who.EVERYONE },
  createSigningKey: { allow: who.ADMINISTRATOR },
  importSigningKey: { allow: who.ADMINISTRATOR },
  revokeSigningKey: {
    allow: who.ADMINISTRATOR,
    request: async (world) => ({ keyId: (await world.organiser.api.listSigningKeys())[0].id }),
  },
};
