// TS 26.267 6.2.1 to 6.2.6
import type { HarqDecoder } from '../coding/harq-decoder';
import { DATA_BITS, type ModulatorMode, VERSION_SYMBOLS, VERSIONS } from '../constants';
import type { Pause, UplinkEvent } from '../events';
import { UPLINK_ALPHABETS } from '../signal/modulation';
import { type DataPart, MSD_FRAME_FORMATS } from '../signal/msd-frame';
import { FRAGMENT_SAMPLES, SYNC_SAMPLES } from '../signal/sync-frame';
import type { Demodulator } from './demodulator';
import { REACH } from './equaliser';
import { BAND_LAG, type History } from './history';
import { measurePause, SHORTEST_PAUSE } from './pause-level';
import type { Preamble } from './preamble';
import { symbolsPresent } from './signal-presence';
import { SoftBuffer } from './soft-buffer';
import { DRIFT, type Timing, trackFragment, TRACKING_WINDOW } from './sync-tracker';

const MAX_MISSES = 4;
/** Once the MSD is in, the signal is expected to stop. */
const MAX_MISSES_AFTER_MSD = 2;

/** From rv1 on, decoding is tried after each data part as in 6.2.5, and also after each block within it. */
const BLOCK_SYMBOLS = 30;
// Bits that the symbols must hold before the decoder is worth its time. The estimate of them runs low.
const ENOUGH_AT_PART_END = 0.72 * DATA_BITS;
const ENOUGH = 0.82 * DATA_BITS;
const RETRY = 1.04;

/** Follows one transmission from its sync frame: its timing, its data parts, its MSD and its end. */
export class MsdReceiver {
  readonly soft = new SoftBuffer();
  private step: 'idle' | 'data' | 'fragment' = 'idle';
  private mode: ModulatorMode = 'fast';
  private polarity = 1;
  private start = 0;
  /** Where the present MSD data frame starts. */
  private origin = 0;
  private version = 0;
  private partIndex = 0;
  private partRead = 0;
  private failedWith = 0;
  private misses = 0;
  private heardUntil = 0;
  private heardSymbols = 0;
  private checked = false;
  private decoded = false;

  constructor(
    private readonly history: History,
    private readonly demodulator: Demodulator,
    private readonly decoder: Pick<HarqDecoder, 'decode'>,
    private readonly emit: (event: UplinkEvent) => void,
    private readonly onPause?: (pause: Pause) => void,
  ) {}

  get active(): boolean {
    return this.step !== 'idle';
  }

  /** The last sync check passed. */
  get inSync(): boolean {
    return this.active && this.misses === 0;
  }

  /** 1 or -1 once a sync check has passed, and 0 before. */
  get checkedPolarity(): number {
    return this.checked ? this.polarity : 0;
  }

  private get part(): DataPart {
    return MSD_FRAME_FORMATS[this.mode].parts[this.partIndex];
  }

  private get firstSymbol(): number {
    return this.version * VERSION_SYMBOLS + this.part.firstSymbol;
  }

  begin({ end, amplitude }: Preamble, mode: ModulatorMode): void {
    this.step = 'data';
    this.mode = mode;
    this.polarity = Math.sign(amplitude);
    this.start = Math.max(0, end - SYNC_SAMPLES);
    this.origin = this.heardUntil = end;
    this.version = this.partIndex = this.partRead = this.failedWith = this.misses = this.soft.symbols = 0;
    this.heardSymbols = 0;
    this.checked = this.decoded = false;
    this.demodulator.begin(mode, amplitude);
    this.emit({ type: 'SYNC', mode, inverted: amplitude < 0, start: this.start, end });
  }

  /** Handles whatever the history's newest frame has completed. */
  advance(): void {
    const now = this.history.length;
    if (this.step === 'data') {
      if (now >= this.positionOf(this.blockEnd) + REACH) this.readBlock();
    } else if (this.step === 'fragment') {
      if (now >= this.origin + this.part.end + FRAGMENT_SAMPLES + TRACKING_WINDOW + BAND_LAG)
        this.checkSync();
    }
  }

  /** Reports the end of the signal, which was no later than `latest`. */
  finish(latest = Infinity): void {
    if (!this.active) return;
    if (this.misses === 0) this.findEnd();
    this.abandon();
    this.soft.symbols = Math.min(this.soft.symbols, this.heardSymbols);
    this.emit({
      type: 'SIGNAL_END',
      start: this.start,
      end: Math.max(this.start, Math.min(latest, this.heardUntil)),
    });
  }

  abandon(): void {
    this.step = 'idle';
  }

  /** How many symbols of the present part will have been read after its next block. */
  private get blockEnd(): number {
    const { symbols } = this.part;
    const next = this.partRead + BLOCK_SYMBOLS;
    return this.version === 0 || symbols - next < BLOCK_SYMBOLS / 2 ? symbols : next;
  }

  private positionOf(symbol: number): number {
    return this.origin + this.part.start + symbol * UPLINK_ALPHABETS[this.mode].length;
  }

  private readBlock(): void {
    const { soft, origin, version, blockEnd, partRead } = this;
    const endsPart = blockEnd === this.part.symbols;
    this.partRead = blockEnd;
    if (endsPart) this.step = 'fragment';
    if (this.decoded) return;
    this.demodulator.demodulate(this.positionOf(partRead), blockEnd - partRead, soft);
    if (soft.symbols < VERSION_SYMBOLS) return;

    const end = this.positionOf(blockEnd);
    const information = soft.information();
    const worthTrying = endsPart
      ? information > ENOUGH_AT_PART_END
      : information > Math.max(ENOUGH, RETRY * this.failedWith);
    const msd = worthTrying ? this.decoder.decode(soft.likelihoods, soft.symbols) : undefined;
    if (msd) {
      this.decoded = true;
      return this.emit({ type: 'MSD', msd, mode: this.mode, versions: version + 1, start: this.start, end });
    }
    if (worthTrying) this.failedWith = information;
    if (endsPart && this.partIndex === 2 && this.misses === 0)
      this.emit({ type: 'CRC_FAILED', version, start: origin, end });
  }

  private checkSync(): void {
    const fragmentEnd = this.origin + this.part.end + FRAGMENT_SAMPLES;
    const timing = trackFragment(this.history, fragmentEnd, this.polarity);
    if (!timing) {
      if (this.misses === 0) this.findEnd();
      this.misses++;
    } else {
      this.reportPause();
      this.retime(timing);
      this.heardUntil = fragmentEnd + timing.offset;
      this.heardSymbols = this.soft.symbols;
      this.misses = 0;
    }
    const last = this.version === VERSIONS - 1 && this.partIndex === 2;
    if (last || this.misses === (this.decoded ? MAX_MISSES_AFTER_MSD : MAX_MISSES)) return this.finish();
    this.step = 'data';
    this.partRead = 0;
    if (++this.partIndex < 3) return;
    this.partIndex = 0;
    this.version++;
    this.origin += MSD_FRAME_FORMATS[this.mode].samples;
  }

  /** The signal went on after it, so what lies between the last fragment and this part was a muted field. */
  private reportPause(): void {
    const [start, end] = [this.heardUntil, this.positionOf(0)];
    if (this.onPause && this.misses === 0 && end - start >= SHORTEST_PAUSE)
      this.onPause(measurePause(this.history, start, end));
  }

  private retime({ offset, polarity }: Timing): void {
    const { soft } = this;
    // Symbols read with the wrong timing may look sure. A slip lies somewhere in the part just read.
    if (polarity !== this.polarity) soft.erase(0, soft.symbols);
    else if (Math.abs(offset) > DRIFT) soft.erase(this.firstSymbol, this.part.symbols);
    if (offset !== 0 || polarity !== this.polarity) this.demodulator.retrain(polarity);
    this.origin += offset;
    this.polarity = polarity;
    this.checked = true;
  }

  private findEnd(): void {
    const alphabet = UPLINK_ALPHABETS[this.mode];
    const start = this.positionOf(0);
    const arrived = Math.min(this.part.symbols, Math.floor((this.history.length - start) / alphabet.length));
    const present = symbolsPresent(this.history, start, arrived, alphabet);
    if (present === 0) return;
    this.heardUntil = this.positionOf(present);
    this.heardSymbols = this.firstSymbol + present;
  }
}
