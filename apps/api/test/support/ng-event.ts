import { catalogFor, currentCatalog, fullIfs } from '#catalog';
import { key } from './service';

export const NG = catalogFor('ng-ecall');

/** A device that supports all of each kind of eCall that its technologies stand for. */
export async function addDeviceOn(company, role, technologies, settings = {}) {
  const body = { name: `${company.name} ${technologies.join('+')} ${role}`, role, technologies, ...settings };
  const { id: deviceId } = await company.api.createDevice({ companyId: company.id, body });
  const answers = {
    ...(technologies.includes('GSM') && fullIfs(currentCatalog, role)),
    ...(technologies.includes('LTE') && fullIfs(NG, role)),
  };
  return (await company.api.submitIfs({ deviceId, body: { answers } })).device;
}

/** Lets the simulators play, and waits until they have. */
export async function simulateOn(company, sessionId, technology, body) {
  const job = await company.admin.finished(
    await company.api.simulate({ sessionId, technology, body: { key: key(), channel: 'g711', ...body } }),
  );
  if (job.state !== 'done') throw new Error(job.message);
}
