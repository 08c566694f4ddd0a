/**
 * The in-band signals that carry an MSD across, in the words of TS 103 428's steps. They are here because
 * the ladder diagram, in the browser, and a recording's diagnosis must use the same ones.
 */
export const SIGNAL_NAMES = {
  PUSH: 'Initiation (SEND)',
  NEC: 'Echo canceller tone',
  START: 'SEND-MSD (START)',
  SYNC: 'Sync',
  CRC_FAILED: 'CRC failed',
  MSD: 'MSD, CRC good',
  NACK: 'NACK',
  ACK: 'LL-ACK',
  HLACK: 'AL-ACK',
} as const;

type Named =
  | { type: Exclude<keyof typeof SIGNAL_NAMES, 'HLACK' | 'SYNC'> }
  | { type: 'HLACK'; value: number }
  | { type: 'SYNC'; mode: string };

export function signalName(signal: Named): string {
  const name = SIGNAL_NAMES[signal.type];
  if (signal.type === 'HLACK') return `${name} ${signal.value}`;
  return signal.type === 'SYNC' ? `${name}, ${signal.mode} mode` : name;
}
