import { check, type Step, stimulus, verify } from '../ts103428/steps';
import type { TestDescription, TestGroup } from '../types';

export { check, type Step, stimulus, verify };

export const trigger = stimulus('IVS', 'Start an NG-eCall.', { do: 'trigger' });
export const established = verify('PSAP', 'The call is established.', { see: 'established' });
export const inInvite = verify('IVS', 'The INVITE has the MSD as a part, and Call-Info names that part.', {
  see: 'msd-in-invite',
});
export const decoded = verify('PSAP', 'The MSD decodes correctly.', { see: 'msd-decoded' });
export const acknowledged = verify(
  'PSAP',
  'The 200 has an ack that names the MSD\'s Content-ID, with received="true".',
  { see: 'acknowledged' },
);
export const identical = check('both', 'The PSAP shows exactly what the IVS sent.', { see: 'msd-identical' });
export const speech = verify('both', 'Each side hears the other speak.', { see: 'speech' });
export const hangUp = stimulus('PSAP', 'Hang up.', { do: 'clear-down', by: 'network' });
export const released = verify('IVS', 'The IVS confirms the BYE and releases the call.', { see: 'cleared' });
export const askForMsd = stimulus('PSAP', 'Ask for a new MSD.', { do: 'request-msd' });
export const accepted = verify('IVS', 'The IVS answers the INFO with 200.', { see: 'request-accepted' });

export const opening: Step[] = [trigger, established, acknowledged];

export const deliverySequence: Step[] = [trigger, established, inInvite, decoded, acknowledged, identical];

export const clearDownSequence: Step[] = [
  ...opening,
  verify('both', 'Each side hears the other speak, and the call stays up for 5 s.', {
    see: 'speech',
    seconds: 5,
  }),
  hangUp,
  released,
];

export const updateSequence: Step[] = [
  ...opening,
  askForMsd,
  accepted,
  verify('IVS', 'The IVS sends the new MSD in an INFO of its own.', { see: 'msd-in-info' }),
  verify(
    'PSAP',
    'The PSAP accepts that INFO, and the MSD decodes correctly. A message identifier other than 2 is a finding.',
    { see: 'msd-in-info' },
    { see: 'msd-decoded', messageIdentifier: 2 },
  ),
];

export const callBackSequence: Step[] = [
  ...opening,
  hangUp,
  released,
  stimulus('PSAP', "Call the vehicle back on the caller's number.", { do: 'call-back' }),
  verify('IVS', 'The IVS answers.', { see: 'established' }),
  verify('PSAP', 'The INVITE has Priority: psap-callback, and announces the INFO package.', {
    see: 'call-back-marked',
  }),
  speech,
];

type Draft = Pick<TestDescription, 'id' | 'title' | 'objective' | 'references'> &
  Partial<Omit<TestDescription, 'steps'>> & { steps: Step[] };

/** A test's clause is that of its first reference. */
export const describe = (group: TestGroup, drafts: Draft[]): TestDescription[] =>
  drafts.map(({ applicability = [], preconditions = [], steps, ...draft }) => ({
    configuration: 'NG_CFG_01',
    ...draft,
    group,
    clause: draft.references[0],
    applicability: [...(draft.setup?.legacyPsap ? [] : ['NG_PSAP_msd']), 'NG_IVS_msd', ...applicability],
    preconditions: [
      'The IVS can reach the PSAP over IMS or plain SIP, and has the data that its MSD needs.',
      ...preconditions,
    ],
    steps: steps.map((step, i) => ({ number: i + 1, ...step })),
  }));
