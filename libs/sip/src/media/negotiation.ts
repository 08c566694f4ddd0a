import { randomInt } from 'node:crypto';
import { prepareAmr } from '#channel';
import type { HostPort } from '../address';
import { type Codec, CODECS, type Format, formatsFor, g711Among, type Offer } from './formats';
import { OUR_PRECONDITIONS } from './preconditions';
import { type Description, parseSdp, writeSdp } from './sdp';

/** The offers and answers of one call (RFC 3264). */
export class Negotiation {
  far?: Description;
  /** Every payload type that has been agreed: packets may still come in one that no longer is. */
  readonly heard = new Map<number, Format>(g711Among(CODECS).map((format) => [format.payloadType, format]));
  /** What our first offer holds. With any but `g711`, the far side's order of codecs is followed. */
  style: Offer = 'g711';
  /** Our first offer states preconditions. */
  statesPreconditions = false;
  private readonly origin = { id: randomInt(2 ** 31), version: 0, content: '', sdp: '' };

  constructor(
    private readonly own: HostPort,
    private readonly codecs: readonly Codec[],
    private readonly onAgreed: (far: Description) => void,
  ) {}

  /** A later offer keeps the place of every stream that there has been (8), and the AMR that is in use. */
  offer(): string {
    const { far, codecs } = this;
    const inUse = far?.formats[0];
    const g711 = g711Among(codecs).filter(({ payloadType }) => payloadType !== inUse?.payloadType);
    const formats = inUse?.codec === 'AMR' ? [inUse, ...g711] : formatsFor(far ? 'g711' : this.style, codecs);
    this.hear(formats, true);
    return this.describe(formats, far && { ...far, direction: 'sendrecv' });
  }

  /** Our last description again, whose version shows that nothing has changed. */
  unchangedOffer(): string {
    return this.origin.sdp;
  }

  /** Throws Malformed, and changes nothing, if there is no stream that we can use. */
  answer(offer: string): string {
    const far = this.accept(offer);
    this.hear(far.formats, true);
    return this.describe(far.formats.slice(0, 1), far);
  }

  /** Takes an answer. What we offered to receive stands, even if the answer describes it otherwise. */
  accept(sdp: string): Description {
    const { style, codecs } = this;
    const far = parseSdp(sdp, style === 'octet-aligned' ? CODECS : codecs, style === 'g711');
    this.hear(far.formats, false);
    this.far = far;
    this.onAgreed(far);
    return far;
  }

  private hear(formats: readonly Format[], replace: boolean): void {
    for (const format of formats)
      if (replace || this.heard.get(format.payloadType)?.codec !== format.codec)
        this.heard.set(format.payloadType, format);
  }

  private describe(formats: readonly Format[], far?: Description): string {
    const { origin, own } = this;
    // Now, and not when the answer comes and audio is due.
    if (formats.some(({ codec }) => codec === 'AMR')) prepareAmr();
    const preconditions = !far && this.statesPreconditions ? OUR_PRECONDITIONS : undefined;
    const content = writeSdp(own, '', formats, far, preconditions);
    if (content !== origin.content) origin.version++;
    origin.content = content;
    return (origin.sdp = writeSdp(own, `${origin.id} ${origin.version}`, formats, far, preconditions));
  }
}
