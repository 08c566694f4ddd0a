// An organiser's test may ask for a known action where its set-up has nobody who can take it.
import type { Action, Role, TestDescription, TestStep } from '#catalog';

const AT_THE_IVS: readonly Action['do'][] = ['trigger', 'power-on', 'watch-network'];

/** Who takes an action. Where both sides try to talk, it is the operator who begins. */
export function sideOf(action: Action, { side }: TestStep): Role {
  if (action.do === 'talk' || action.do === 'monitor') return side === 'both' ? 'PSAP' : side;
  return AT_THE_IVS.includes(action.do) ? 'IVS' : 'PSAP';
}

/** Why the simulators cannot take an action, or tell that a real device took it. Undefined if they can. */
export function obstacleTo(
  action: Action,
  step: TestStep,
  { setup = {}, parallel }: TestDescription,
  ours: boolean,
): string | undefined {
  const side = sideOf(action, step);
  if (step.side !== 'both' && step.side !== side)
    return `${action.do} is an action of the ${side}, not of the ${step.side}`;
  if (!ours) return undefined;
  const needsModem = action.do === 'request-msd' || (action.do === 'clear-down' && action.by === 'al-ack');
  if (needsModem && (setup.noModem || setup.telephone === 'PSAP'))
    return 'the set-up leaves the PSAP no modem';
  switch (action.do) {
    case 'go-busy':
    case 'let-ring':
      return setup.telephone === 'PSAP' ? undefined : `${action.do} needs a telephone in place of the PSAP`;
    case 'await-initiation':
      return setup.psapMode === 'push' && !setup.noModem && setup.telephone !== 'PSAP'
        ? undefined
        : 'the set-up has no PSAP in push mode';
    case 'power-on':
    case 'watch-network':
      return setup.telephone === 'IVS' ? 'the set-up has a telephone in place of the IVS' : undefined;
    case 'call-back':
      if (setup.telephone) return 'a simulated telephone neither makes nor takes a call-back';
      return parallel ? 'the simulated PSAP calls one vehicle back, not several' : undefined;
    default:
      return undefined;
  }
}
