import { type CodingProfile, FRAME_SAMPLES, IvsModem, MSD_BYTES, PsapModem, SAMPLE_RATE } from '#modem';
import { openChannel } from '../line';
import { Random } from '../random';
import { type Condition, DOWNLINK_NOISE_DEVIATION } from './conditions';

/** TS 26.269 5.2.1 */
const CAP_SECONDS = 200;
/** TS 26.269 5.2.5 and 5.2.6 */
const MAX_MESSAGES = 5;
const FRAME_SECONDS = FRAME_SAMPLES / SAMPLE_RATE;
const MESSAGE_FRAMES = 20;

export interface TrialResult {
  /** From the IVS's first sync sample to the good CRC at the PSAP. */
  seconds: number;
  failed: boolean;
  wrongMsd: boolean;
  /** Of the PSAP's input while it sends NACK. */
  inputSquares: number;
  inputSamples: number;
  /** How many messages it took. Absent if five did not get through, or if none was sent. */
  pushMessages?: number;
  hlAckMessages?: number;
}

/** Sees each end's input, once a frame. */
export type Tap = (atIvs: Int16Array, atPsap: Int16Array) => void;

/** One call with a random MSD, delay and frame alignment. */
export class Trial {
  readonly msd: Uint8Array;
  private readonly result: TrialResult = {
    seconds: CAP_SECONDS,
    failed: true,
    wrongMsd: false,
    inputSquares: 0,
    inputSamples: 0,
  };
  private readonly ivs: IvsModem;
  private readonly psap: PsapModem;
  private readonly channelSeed: number;
  private readonly hlAck: number;
  private frame = 0;
  private firstSyncFrame: number | undefined;
  private hlAckFrames = 0;

  constructor(
    private readonly condition: Condition,
    random: Random,
    profile?: CodingProfile,
  ) {
    this.msd = random.bytes(MSD_BYTES);
    this.channelSeed = random.int(2 ** 32);
    this.hlAck = random.int(16);
    this.ivs = new IvsModem({
      profile,
      msd: () => this.msd,
      onEvent: (event) => {
        if (event.type === 'SENDING') this.firstSyncFrame ??= this.frame;
        if (event.type === 'HLACK' && event.value === this.hlAck)
          this.result.hlAckMessages ??= heard(this.hlAckFrames);
      },
    });
    this.psap = new PsapModem({
      profile,
      // As in TS 26.269 Annex A.
      linkAcks: 4,
      hlAcks: MAX_MESSAGES,
      onEvent: (event) => {
        if (event.type === 'PUSH' && this.result.failed) this.onPush();
        if (event.type === 'MSD') this.onMsd(event.msd);
      },
    });
  }

  run(tap?: Tap): TrialResult {
    const { condition, ivs, psap, result } = this;
    const { codec, erasureRate, gainDb, noise, signalling } = condition;
    const channel = openChannel(
      {
        codec,
        erasureRate,
        gainDb,
        seed: this.channelSeed,
        noiseDeviation: noise ? condition.referenceDeviation : 0,
      },
      { noiseDeviation: noise ? DOWNLINK_NOISE_DEVIATION : 0 },
    );
    const [atIvs, atPsap, sent] = [0, 1, 2].map(() => new Int16Array(FRAME_SAMPLES));
    if (signalling) ivs.push(MAX_MESSAGES);
    for (let idleFrames = 0; !this.over(idleFrames); this.frame++) {
      // An operator pulls the MSD where no push has come.
      if (
        psap.state === 'idle' &&
        result.failed &&
        (!signalling || this.frame > (MAX_MESSAGES + 1) * MESSAGE_FRAMES)
      ) {
        psap.requestMsd();
      }
      if (!ivs.process(atIvs, sent)) sent.fill(0);
      channel.uplink.process(sent, atPsap);
      tap?.(atIvs, atPsap);
      if (psap.state === 'nack') this.measureInput(atPsap);
      if (!psap.process(atPsap, sent)) sent.fill(0);
      channel.downlink.process(sent, atIvs);
      if (psap.state === 'hlack' || this.hlAckFrames) this.hlAckFrames++;
      idleFrames = psap.transmitting ? 0 : idleFrames + 1;
    }
    channel.close();
    return result;
  }

  private over(idleFrames: number): boolean {
    if (this.result.failed) return (this.frame - (this.firstSyncFrame ?? 0)) * FRAME_SECONDS >= CAP_SECONDS;
    return (
      !this.condition.signalling || this.result.hlAckMessages !== undefined || idleFrames > MESSAGE_FRAMES
    );
  }

  private onPush(): void {
    this.result.pushMessages = heard(this.frame);
    this.psap.requestMsd();
  }

  private onMsd(msd: Uint8Array): void {
    this.result.failed = false;
    this.result.wrongMsd = msd.some((byte, i) => byte !== this.msd[i]);
    this.result.seconds = (this.frame + 1 - (this.firstSyncFrame ?? 0)) * FRAME_SECONDS;
    if (this.condition.signalling) this.psap.sendHlAck(this.hlAck);
  }

  private measureInput(frame: Int16Array): void {
    let squares = 0;
    for (let n = 0; n < FRAME_SAMPLES; n++) squares += frame[n] * frame[n];
    this.result.inputSquares += squares;
    this.result.inputSamples += FRAME_SAMPLES;
  }
}

/** The messages that have arrived whole, so many frames after the first began. The line's delay is under one. */
const heard = (frames: number): number => Math.floor(frames / MESSAGE_FRAMES);

export interface Batch {
  condition: Condition;
  /** Name the random stream, with the trial's number. */
  seeds: readonly number[];
  firstTrial: number;
  trials: number;
  profile?: CodingProfile;
}

export function runBatch({ condition, seeds, firstTrial, trials, profile }: Batch): TrialResult[] {
  return Array.from({ length: trials }, (_, i) =>
    new Trial(condition, new Random(...seeds, firstTrial + i), profile).run(),
  );
}
