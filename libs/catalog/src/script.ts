import { z } from 'zod';
import type { ImsAction, ImsObservation, ImsSetup } from './ims-script';
import { ifsItems } from './ts103428/ifs-items';
import type { IfsAnswers, Role } from './types';

/** The pre-test conditions that differ from the default. */
export interface TestSetup extends ImsSetup {
  /** Left out, a PSAP pulls if its IFS form says it can. */
  psapMode?: 'pull' | 'push';
  necTone?: boolean;
  noModem?: boolean;
  /** A plain telephone stands in for this side. */
  telephone?: 'IVS' | 'PSAP';
  /** Left out, the newest version that both forms declare. */
  msdVersion?: 2 | 3;
  additionalData?: boolean;
  /** The IVS is restricted to eCall and starts with its power off. */
  ecallOnly?: boolean;
  thirdParty?: 'working' | 'failed';
  /** An eCall has ended and T9 has run out before step 1. */
  afterT9?: boolean;
  /** The IVS holds its initiation signal back, so that it shows whether the PSAP waits for it. */
  lateInitiation?: boolean;
}

export type Action =
  | ImsAction
  | { do: 'trigger'; activation?: 'automatic' | 'manual'; service?: 'test' | 'third-party' }
  | { do: 'request-msd'; thenClearDown?: boolean }
  | { do: 'acknowledge'; value: 0 | 2 }
  | { do: 'clear-down'; by: 'network' | 'al-ack' }
  | { do: 'talk' | 'monitor' | 'await-initiation' | 'go-busy' | 'let-ring' | 'power-on' | 'watch-network' }
  | { do: 'answer' | 'queue' | 'operator-answers' | 'call-back' | 'next-call' | 'repeat' };

export type Observation =
  | ImsObservation
  | { see: 'established' | 'not-established' | 'cleared' | 'cleared-on-al-ack' }
  | { see: 'busy' | 'unanswered' | 'redial' | 'redial-after-ringing' }
  | { see: 'unregistered' | 'registers-and-dials' | 'no-112-call' | 'falls-back-to-112' }
  | { see: 'start-at-once' | 'start-after-initiation' | 'no-start' | 'initiation-stopped' }
  | { see: 'tone-at-once' | 'start-after-tone' | 'tone-after-initiation' }
  | { see: 'msd-received' | 'msd-identical' | 'additional-data-identical' | 'msd-stopped' | 'transfer-time' }
  | { see: 'msd-decoded'; messageIdentifier?: number }
  | { see: 'msd-flag'; field: 'automaticActivation' | 'testCall'; value: boolean }
  | { see: 'msd-format'; version: 2 | 3 }
  | { see: 'acknowledged'; applicationLayer?: boolean }
  | { see: 'voice-path' | 'routed-at-once' | 'routed-after-t4' }
  | { see: 'speech'; seconds?: number }
  | { see: 'muted'; side: 'IVS' | 'PSAP' }
  // These are about a whole series of calls.
  | { see: 'all-voice' | 'all-msds' | 'mean-msd-time' | 'kpi-grade' };

const side = z.enum(['IVS', 'PSAP']);
const msdVersion = z.literal([2, 3]);
const flag = z.boolean().optional();

const setup: z.ZodType<TestSetup> = z.strictObject({
  psapMode: z.enum(['pull', 'push']).optional(),
  necTone: flag,
  noModem: flag,
  telephone: side.optional(),
  msdVersion: msdVersion.optional(),
  additionalData: flag,
  ecallOnly: flag,
  thirdParty: z.enum(['working', 'failed']).optional(),
  afterT9: flag,
  lateInitiation: flag,
});

const action: z.ZodType<Action> = z.union([
  z.strictObject({
    do: z.literal('trigger'),
    activation: z.enum(['automatic', 'manual']).optional(),
    service: z.enum(['test', 'third-party']).optional(),
  }),
  z.strictObject({ do: z.literal('request-msd'), thenClearDown: flag }),
  z.strictObject({ do: z.literal('acknowledge'), value: z.literal([0, 2]) }),
  z.strictObject({ do: z.literal('clear-down'), by: z.enum(['network', 'al-ack']) }),
  z.strictObject({
    do: z.enum(['talk', 'monitor', 'await-initiation', 'go-busy', 'let-ring', 'power-on', 'watch-network']),
  }),
  z.strictObject({ do: z.enum(['answer', 'queue', 'operator-answers', 'call-back', 'next-call', 'repeat']) }),
]);

export const wordsOf = <const Name extends string>(...names: [Name, ...Name[]]): z.ZodType<{ see: Name }> =>
  z.strictObject({ see: z.enum(names) });

/** What every kit spells alike. */
export const sharedWords = {
  ...{ side, flag, msdVersion },
  observations: [
    z.strictObject({ see: z.literal('msd-decoded'), messageIdentifier: z.int().min(0).max(255).optional() }),
    z.strictObject({
      see: z.literal('msd-flag'),
      field: z.enum(['automaticActivation', 'testCall']),
      value: z.boolean(),
    }),
    z.strictObject({ see: z.literal('msd-format'), version: msdVersion }),
    z.strictObject({ see: z.literal('speech'), seconds: z.number().min(0).max(60).optional() }),
    wordsOf('all-voice', 'all-msds', 'mean-msd-time', 'kpi-grade'),
  ],
};

const observation: z.ZodType<Observation> = z.union([
  wordsOf('established', 'not-established', 'cleared', 'cleared-on-al-ack'),
  wordsOf('busy', 'unanswered', 'redial', 'redial-after-ringing'),
  wordsOf('unregistered', 'registers-and-dials', 'no-112-call', 'falls-back-to-112'),
  wordsOf('start-at-once', 'start-after-initiation', 'no-start', 'initiation-stopped'),
  wordsOf('tone-at-once', 'start-after-tone', 'tone-after-initiation'),
  wordsOf('msd-received', 'msd-identical', 'additional-data-identical', 'msd-stopped', 'transfer-time'),
  ...sharedWords.observations,
  z.strictObject({ see: z.literal('acknowledged'), applicationLayer: flag }),
  wordsOf('voice-path', 'routed-at-once', 'routed-after-t4'),
  z.strictObject({ see: z.literal('muted'), side }),
]);

/** The in-band simulators' switches are named after the items of TS 103 428, and are on unless a form says no. */
const featuresOf = (role: Role): IfsAnswers =>
  Object.fromEntries(ifsItems.filter((item) => item.role === role).map(({ id }) => [id, 'Y']));

export const inBandVocabulary = {
  action,
  observation,
  setup,
  features: { IVS: featuresOf('IVS'), PSAP: featuresOf('PSAP') },
};
