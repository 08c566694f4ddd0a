import { type EcallData, type Block, type Control, infoContent, readEcallData, RECV_INFO } from '#ng-ecall';
import { type Envelope, type Header, header } from '#sip-message';
import type { Role } from '#catalog';
import type { Faults } from '../faults/types';
import type { Leg, Reply, Signal } from '../network/line';

export const reply = (status: number, ...headers: Header[]): Reply => ({ status, headers, body: '' });

/** A 2xx must then have one too, whichever packages the request named (RFC 6086, 5.2.3). */
export const hasRecvInfo = (request: Envelope): boolean => header(request, 'recv-info') !== undefined;

/** Belongs to no package that a device can know. */
const FOREIGN_INFO: Envelope = {
  headers: [
    ['Info-Package', 'example.unknown'],
    ['Content-Type', 'text/plain'],
    ['Content-Disposition', 'Info-Package'],
  ],
  body: 'A package that nobody has announced.\r\n',
};

/** What both ends of an NG-eCall do with INFO (RFC 6086). */
export abstract class Dialog {
  leg?: Leg;
  private parts = 0;

  /** @param name Makes its Content-IDs unique. */
  constructor(
    private readonly side: Role,
    protected readonly faults: Faults,
    private readonly name: string,
  ) {}

  sendForeignInfo(): void {
    this.leg?.info?.(FOREIGN_INFO);
  }

  /** No INFO ends the call, whatever is in it. */
  receiveInfo({ request, respond }: Signal & { type: 'info' }): void {
    const data = readEcallData(request);
    const own = this.side === 'IVS' ? 'ivs' : 'psap';
    if (this.faults.has(`${own}-refuses-info`)) return respond(reply(501));
    const hasBlock = data.msd !== undefined || data.controls.length > 0;
    if (data.infoPackage === 'other') {
      respond(this.faults.has(`${own}-takes-any-package`) ? reply(200) : reply(469, RECV_INFO));
      if (this.faults.has(`${own}-hangs-up-on-info`)) this.hangUp();
    } else if (hasBlock) this.take(data, respond);
    else if (data.error ?? data.missingMsd) respond(reply(400));
    else respond(reply(request.body && !data.infoPackage ? 415 : 200));
  }

  protected abstract take(data: EcallData, respond: (reply: Reply) => void): void;

  protected abstract hangUp(): void;

  protected block(content: { msd: Uint8Array } | { control: Control }): Block {
    return { id: `${this.name}-${++this.parts}@${this.side.toLowerCase()}.invalid`, ...content };
  }

  protected sendControl(control: Control): void {
    this.leg?.info?.(infoContent(this.block({ control })));
  }
}
