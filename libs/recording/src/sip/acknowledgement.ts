import { ackIn, acksIn, type EcallData, quote } from '#ng-ecall';
import { describeEnd } from '../capture/addresses';
import type { SipOutcome } from '../types';
import type { Sent } from './dialog';

export interface Told {
  outcome: SipOutcome;
  text: string;
}

const confirms = (data: EcallData, id: string | undefined): boolean => ackIn(data, id)?.received === true;

/**
 * What a message from the PSAP says about the MSD in `carrier`. Undefined if it says nothing.
 * @param place That message, for people.
 */
export function acknowledgementIn(reply: Sent, carrier: Sent, place: string): Told | undefined {
  // An ack must name the part as its sender called it.
  const id = carrier.copies.map(({ data }) => data.msd?.id).find(Boolean);
  const ack = ackIn(reply.data, id);
  if (ack?.received) return { outcome: 'acknowledged', text: `The PSAP acknowledged it in ${place}.` };
  if (ack?.received === false)
    return {
      outcome: 'not-received',
      text: `The PSAP said in ${place} that it could not read the MSD (received="false").`,
    };
  if (ack)
    return {
      outcome: 'not-acknowledged',
      text: `The ack in ${place} does not say received="true", so the MSD was never acknowledged.`,
    };

  const intact = reply.copies.findLast(({ data }) => confirms(data, id));
  if (intact)
    return {
      outcome: 'not-acknowledged',
      text: `The PSAP acknowledged it in ${place}, but the ack was lost after it reached ${describeEnd(intact.to)}.`,
    };
  const [other] = acksIn(reply.data);
  if (other) {
    const own = id === undefined ? 'the MSD has no Content-ID' : `the MSD is ${quote(id)}`;
    return {
      outcome: 'wrong-ref',
      text: `The ack in ${place} names another part, ${quote(other.ref)}, and ${own}. So the MSD was never acknowledged.`,
    };
  }
  if (!reply.data.error) return undefined;
  return {
    outcome: 'not-acknowledged',
    text: `The MSD was never acknowledged: in ${place}, ${reply.data.error}.`,
  };
}
