import { parseScheduleRequest } from '#schedule';
import { plan } from '../src/plan';

export const ivs = (id, more = {}) => ({ id, role: 'IVS', vendor: id, ...more });
export const psap = (id, more = {}) => ({ id, role: 'PSAP', vendor: id, ...more });

/** Reads "slot ivs psap". */
export function session(text, more = {}) {
  const [slot, ivs, psap] = text.split(' ');
  return { slot, ivs, psap, ...more };
}
export const lines = (sessions) => sessions.map(({ slot, ivs, psap }) => `${slot} ${ivs} ${psap}`).sort();

/** Plans without the cost of starting a thread. */
export const planned = async (request) => plan(parseScheduleRequest(request), Date.now() + 100_000);
