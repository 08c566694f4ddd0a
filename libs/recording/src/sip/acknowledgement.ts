import { ackIn, acksIn, type EcallData, quote } from '#ng-ecall';
import { describeEnd } from '../capture/addresses';
import type { SipOutcome } from '../types';
import type { Sent } from './dialog';
import { after, statusOf } from './words';

export interface Told {
  outcome: SipOutcome;
  text: string;
}

const confirms = (data: EcallData, id: string | undefined): boolean => ackIn(data, id)?.received === true;

/** What a message from the PSAP says about the MSD in `carrier`. Undefined if it says nothing. */
export function acknowledgementIn(reply: Sent, carrier: Sent): Told | undefined {
  const place = statusOf(reply);
  // An ack must name the part as its sender called it.
  const id = carrier.copies.map(({ data }) => data.msd?.id).find(Boolean);
  const ack = ackIn(reply.data, id);
  if (ack?.received)
    return {
      outcome: 'acknowledged',
      text: `The PSAP acknowledged it in its ${place} ${after(carrier, reply)}.`,
    };
  if (ack?.received === false)
    return {
      outcome: 'not-received',
      text: `The PSAP said in its ${place} that it could not read the MSD (received="false").`,
    };
  if (ack)
    return {
      outcome: 'not-acknowledged',
      text: `The ack in the PSAP's ${place} does not say received="true", so the MSD was never acknowledged.`,
    };

  const intact = reply.copies.findLast(({ data }) => confirms(data, id));
  if (intact)
    return {
      outcome: 'not-acknowledged',
      text: `The PSAP acknowledged it in its ${place}, but the ack was lost after it reached ${describeEnd(intact.to)}.`,
    };
  const [other] = acksIn(reply.data);
  if (other) {
    const own = id === undefined ? 'the MSD has no Content-ID' : `the MSD is ${quote(id)}`;
    return {
      outcome: 'wrong-ref',
      text: `The ack in the PSAP's ${place} names another part, ${quote(other.ref)}, and ${own}. So the MSD was never acknowledged.`,
    };
  }
  if (!reply.data.error) return undefined;
  return {
    outcome: 'not-acknowledged',
    text: `The MSD was never acknowledged: in the PSAP's ${place}, ${reply.data.error}.`,
  };
}
