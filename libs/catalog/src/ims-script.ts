// The words of the simulators over IMS (RFC 8147).
import { z } from 'zod';
import { inBandVocabulary, sharedWords, wordsOf } from './script';
import type { Role } from './types';

export interface ImsSetup {
  /** The IVS's INVITE has no MSD, or bytes that are none. */
  inviteMsd?: 'none' | 'damaged';
  /** The IVS writes its body in ways that are allowed, but rarely seen. */
  unusualBody?: boolean;
  /** The IVS offers octet-aligned AMR alone. */
  octetAligned?: boolean;
  roaming?: boolean;
  /** The PSAP knows nothing of NG-eCall. */
  legacyPsap?: boolean;
  /** The PSAP refuses the first call with this status, and acknowledges its MSD unless `bareRefusal`. */
  refuse?: 486 | 600 | 603;
  bareRefusal?: boolean;
}

export type ImsAction =
  /** The PSAP asks for data that no IVS has, or for an action that none knows. */
  | { do: 'request-unknown'; what?: 'datatype' | 'action' }
  | { do: 'send-msd' }
  | { do: 'send-foreign-info'; side: Role };

export type ImsObservation =
  | { see: 'service-urn'; service: 'automatic' | 'manual' | 'test' }
  | { see: 'msd-in-invite' | 'msd-rejected' | 'not-acknowledged' | 'no-modem' | 'msd-in-band' }
  | { see: 'refused'; acknowledged: boolean; status?: number }
  | { see: 'answer-matches-offer'; octetAligned?: boolean }
  | { see: 'no-redial' | 'dials-again' | 'call-back-marked' }
  | {
      see:
        | 'request-accepted'
        | 'msd-in-info'
        | 'request-refused'
        | 'update-not-acknowledged'
        | 'unrequested-acknowledged';
    }
  | { see: 'well-formed' | 'package-refused'; side: Role }
  | { see: 'stays-up'; side: Role; seconds?: number };

const { side, flag, msdVersion } = sharedWords;

const setup = z.strictObject({
  msdVersion: msdVersion.optional(),
  additionalData: flag,
  inviteMsd: z.enum(['none', 'damaged']).optional(),
  unusualBody: flag,
  octetAligned: flag,
  roaming: flag,
  legacyPsap: flag,
  refuse: z.literal([486, 600, 603]).optional(),
  bareRefusal: flag,
});

const action = z.union([
  z.strictObject({
    do: z.literal('trigger'),
    activation: z.enum(['automatic', 'manual']).optional(),
    service: z.literal('test').optional(),
  }),
  z.strictObject({ do: z.literal('clear-down'), by: z.literal('network') }),
  z.strictObject({ do: z.literal('request-unknown'), what: z.enum(['datatype', 'action']).optional() }),
  z.strictObject({ do: z.literal('send-foreign-info'), side }),
  z.strictObject({
    do: z.enum([
      'request-msd',
      'send-msd',
      'talk',
      'answer',
      'operator-answers',
      'call-back',
      'next-call',
      'repeat',
    ]),
  }),
]);

const observation = z.union([
  ...sharedWords.observations,
  wordsOf('established', 'cleared', 'acknowledged', 'voice-path'),
  wordsOf('msd-received', 'msd-identical', 'additional-data-identical'),
  z.strictObject({ see: z.literal('service-urn'), service: z.enum(['automatic', 'manual', 'test']) }),
  wordsOf('msd-in-invite', 'msd-rejected', 'not-acknowledged', 'no-modem', 'msd-in-band'),
  z.strictObject({
    see: z.literal('refused'),
    acknowledged: z.boolean(),
    status: z.int().min(400).max(699).optional(),
  }),
  z.strictObject({ see: z.literal('answer-matches-offer'), octetAligned: flag }),
  wordsOf('no-redial', 'dials-again', 'call-back-marked'),
  wordsOf(
    'request-accepted',
    'msd-in-info',
    'request-refused',
    'update-not-acknowledged',
    'unrequested-acknowledged',
  ),
  z.strictObject({ see: z.enum(['well-formed', 'package-refused']), side }),
  z.strictObject({ see: z.literal('stays-up'), side, seconds: z.number().min(1).max(300).optional() }),
]);

/** Each simulator has the in-band modem too, and so the same switches. */
export const imsVocabulary = { action, observation, setup, features: inBandVocabulary.features };
