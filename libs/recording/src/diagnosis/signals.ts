import { SIGNAL_NAMES, signalName } from '#msd';
import type { Signal } from '../track';

export const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);
export const seconds = (value: number): string => `${value.toFixed(1)} s`;

const CLEAR_DOWN = 2;

/** The signals of one transfer, which ends at `end`. */
export class Signals {
  constructor(
    readonly list: readonly Signal[],
    readonly end: number,
  ) {}

  all<Type extends Signal['type']>(...types: Type[]): (Signal & { type: Type })[] {
    return this.list.filter((signal): signal is Signal & { type: Type } =>
      types.includes(signal.type as Type),
    );
  }

  count(type: Signal['type']): number {
    return this.all(type).length;
  }

  /** When the IVS stopped sending its MSD. */
  get sentUntil(): number {
    return Math.max(...this.all('SYNC', 'MSD', 'TRANSMISSION').map(({ end }) => end));
  }

  /** Such as "5 LL-ACKs and AL-ACK 2"; empty without any. */
  get acknowledgements(): string {
    const links = this.count('ACK');
    const applications = this.all('HLACK').map(
      (ack) => `${signalName(ack)}${ack.value === CLEAR_DOWN ? ' (clear-down)' : ''}`,
    );
    const link = `${links} ${SIGNAL_NAMES.ACK}${links === 1 ? '' : 's'}`;
    return [...(links > 0 ? [link] : []), ...new Set(applications)].join(' and ');
  }
}
