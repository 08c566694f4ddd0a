import { History } from './history';
import type { Preamble } from './preamble';
import { PreambleDetector } from './preamble-detector';

/** After so many frames of digital silence the detector holds nothing else, and has nothing to do. */
const SETTLED_FRAMES = 12;

/** A receiver's first stage, and most of its work. Receivers that hear the same audio can share one. */
export class Scanner {
  readonly history = new History();
  /** The preambles that the last frame brought. */
  readonly found: Preamble[] = [];
  private readonly detector = new PreambleDetector(this.history, (preamble) => this.found.push(preamble));

  process(frame: Int16Array): void {
    if (this.found.length > 0) this.found.length = 0;
    this.history.append(frame);
    if (this.history.silentFrames <= SETTLED_FRAMES) this.detector.scan();
  }
}
