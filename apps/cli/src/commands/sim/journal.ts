import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { CallTrace, TraceEvent } from '#endpoints';
import { messageOf } from '#errors';
import type { LineCall } from '#sip';
import { checkOutputFolder, writeOutput } from '../../files';
import { EXIT_BAD_INPUT, progress } from '../../output';

/** Where a simulator's trace goes: a JSON line for each event, and a trace, a WAV and a capture for each call. */
export class Journal {
  private writing = Promise.resolve();

  private constructor(
    private readonly folder: string | undefined,
    /** The files of earlier runs are kept, so ours are numbered on from them. */
    private readonly callsBefore: number,
    private readonly test?: string,
  ) {}

  static async open(out?: string, test?: string): Promise<Journal> {
    if (out === undefined) return new Journal(undefined, 0, test);
    const folder = join(out, test ?? '');
    await checkOutputFolder(folder);
    const numbers = (await readdir(folder)).map((name) => Number(/^call-(\d+)\./.exec(name)?.[1] ?? 0));
    return new Journal(
      folder,
      numbers.reduce((a, b) => Math.max(a, b), 0),
      test,
    );
  }

  print(line: object): void {
    console.log(JSON.stringify({ test: this.test, ...line }));
  }

  readonly onEvent = (event: TraceEvent, { id, caller, profile }: CallTrace): void => {
    const call = this.callsBefore + id;
    if (event.type === 'SIP') return this.printSip(call, event);
    this.print({
      call,
      ...event,
      ...(event.type === 'DIAL' && { caller, profile }),
      ...(event.type === 'MSD' && { via: 'in-band' }),
    });
  };

  readonly onCall = ({ trace, wav, pcap, line }: LineCall): void => {
    const id = this.callsBefore + trace.id;
    const heard = (type: string): boolean => trace.events.some((event) => event.type === type);
    if (trace.profile === 'builtin' && heard('CRC_FAILED') && !heard('MSD'))
      progress(
        `Call ${id}: the uplink never passed its CRC. A real IVS needs the ts26268 profile, not builtin.`,
      );
    if (this.folder === undefined) return;
    const name = join(this.folder, `call-${id}`);
    this.writing = this.writing
      .then(() => wav && writeOutput(`${name}.wav`, wav))
      .then(() => pcap && writeOutput(`${name}.pcap`, pcap))
      .then(() => writeOutput(`${name}.json`, `${JSON.stringify({ ...trace, id, line }, null, 2)}\n`))
      .catch((error: unknown) => {
        progress(`error: ${messageOf(error)}`);
        process.exitCode = EXIT_BAD_INPUT;
      });
  };

  written(): Promise<void> {
    return this.writing;
  }

  /** The message's bytes are in the call's files. */
  private printSip(call: number, event: TraceEvent & { type: 'SIP' }): void {
    const { at, side, method, status, data } = event;
    this.print({ call, ...event, wire: undefined });
    if (data.msd && !data.msd.error)
      this.print({
        call,
        type: 'MSD',
        at,
        end: at,
        direction: side === 'IVS' ? 'uplink' : 'downlink',
        hex: data.msd.hex,
        via: 'sip',
      });
    const damage = data.msd?.error ? [`the MSD does not decode: ${data.msd.error}`] : [];
    for (const text of [...data.findings.map(({ message }) => message), ...damage])
      progress(`Call ${call}, the ${side}'s ${status ?? method}: ${text.replace(/\.$/, '')}.`);
  }
}
