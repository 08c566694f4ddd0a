/** The pre-test conditions that differ from the default. */
export interface TestSetup {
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
  | { do: 'trigger'; activation?: 'automatic' | 'manual'; service?: 'test' | 'third-party' }
  | { do: 'request-msd'; thenClearDown?: boolean }
  | { do: 'acknowledge'; value: 0 | 2 }
  | { do: 'clear-down'; by: 'network' | 'al-ack' }
  | { do: 'talk' | 'monitor' | 'await-initiation' | 'go-busy' | 'let-ring' | 'power-on' | 'watch-network' }
  | { do: 'answer' | 'queue' | 'operator-answers' | 'call-back' | 'next-call' | 'repeat' };

export type Observation =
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
