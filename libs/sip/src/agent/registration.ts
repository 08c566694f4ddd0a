import { InputError, messageOf } from '#errors';
import {
  type Header,
  header,
  headerList,
  isSuccess,
  newToken,
  parseNameAddress,
  type Response,
} from '#sip-message';
import type { Peer } from '../address';
import { formatUri } from '../dialling/target';
import { statusLine } from './causes';
import { Dialog } from './dialog';
import type { Account, Stack } from './stack';
import type { Cancel } from './timers';

const ASKED_SECONDS = 300;
const LONGEST_SECONDS = 86_400;
const RETRY_SECONDS = 30;

/** Keeps us registered with the trunk (RFC 3261, 10). */
export class Registration {
  /** Why calls through the trunk cannot reach us at present. */
  trouble?: string = 'not yet registered with the trunk';
  private readonly dialog: Dialog;
  private seconds = ASKED_SECONDS;
  private cancel?: Cancel;
  private stopped = false;

  constructor(
    private readonly stack: Stack,
    private readonly account: Account,
  ) {
    const { user, server } = account;
    const record = `<${formatUri(user, { host: server.host, transport: 'udp' })}>`;
    this.dialog = new Dialog(newToken(), `${record};tag=${newToken()}`, record, formatUri('', server));
    this.dialog.routes = stack.routesTo(server);
  }

  /** Registers, and goes on doing so. Rejects if this attempt fails. */
  async refresh(): Promise<void> {
    let wait = RETRY_SECONDS;
    try {
      wait = (await this.register()) / 2;
      this.trouble = undefined;
    } catch (error) {
      this.trouble = messageOf(error);
      throw error;
    } finally {
      const notify = (error: unknown): void => this.stack.options.onNotice?.(messageOf(error));
      if (!this.stopped)
        this.cancel = this.stack.timers.after(1000 * wait, () => void this.refresh().catch(notify));
    }
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.cancel?.();
    if (!this.trouble) await this.ask(await this.stack.locate(this.account.server), 0);
  }

  /** Returns for how many seconds. */
  private async register(): Promise<number> {
    const peer = await this.stack.locate(this.account.server);
    let response = await this.ask(peer, this.seconds);
    const minimum = Number(header(response, 'min-expires'));
    if (response.status === 423 && minimum > this.seconds && minimum <= LONGEST_SECONDS)
      response = await this.ask(peer, (this.seconds = minimum));
    if (!isSuccess(response))
      throw new InputError(
        `The trunk ${this.account.server.host} did not register us: ${statusLine(response)}.`,
      );

    const own = parseNameAddress(this.stack.contact(this.account.user, peer)[1]).uri;
    const binding = headerList(response, 'contact')
      .map(parseNameAddress)
      .find(({ uri }) => uri === own);
    const granted = Number(binding?.params.get('expires') ?? header(response, 'expires'));
    return granted >= 1 ? Math.min(granted, this.seconds) : this.seconds;
  }

  private ask(peer: Peer, seconds: number): Promise<Response> {
    const { stack, dialog, account } = this;
    const headers: Header[] = [stack.contact(account.user, peer), ['Expires', String(seconds)]];
    const draft = {
      peer,
      credentials: account.credentials,
      build: () => dialog.request('REGISTER', headers),
    };
    return new Promise((resolve) =>
      stack.send(draft, (response) => response.status >= 200 && resolve(response)),
    );
  }
}
