import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { isUndamaged } from '#sip';
import { Resampler } from '#wav';

type Band = 'nb' | 'wb';

/** opencore's two decoders, as Emscripten exposes them. Pointers are byte offsets. */
type Opencore = {
  HEAPU8: Uint8Array;
  HEAPF32: Float32Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
} & Record<`_amr_${Band}_${'create' | 'output'}`, () => number> &
  Record<`_amr_${Band}_decode`, (state: number, frame: number, bytes: number) => number> &
  Record<`_amr_${Band}_close`, (state: number) => void>;

/** The package starts only in a promise, and `analyzeRecording` returns none. */
const PATCHES = [
  ['async function createAMR', 'function createAMR'],
  ['import.meta.url', '""'],
  [
    'await (createWasm());',
    'new WebAssembly.Instance(new WebAssembly.Module(findWasmBinary()),getWasmImports()).exports;assignWasmExports(wasmExports);updateMemoryViews();',
  ],
  ['export default createAMR', 'return createAMR()'],
];

let loaded: Opencore | undefined;

function load(): Opencore {
  const filename = join(dirname(require.resolve('@audio/decode-amr/package.json')), 'src/amr.wasm.js');
  let source = readFileSync(filename, 'utf8');
  for (const [from, to] of PATCHES) {
    if (!source.includes(from))
      throw new Error(`${filename} is not that of version 1.3.1: it lacks ${from}.`);
    source = source.replace(from, to);
  }
  return (compileFunction(source, [], { filename }) as () => Opencore)();
}

const LONGEST_FRAME_BYTES = 64;
export const NO_DATA_FRAME = Uint8Array.of(0x7c);

/** Decodes one stream of AMR or AMR-WB to 8 kHz. It holds memory outside the heap until it is closed. */
export class OpencoreDecoder {
  private readonly core = (loaded ??= load());
  private readonly input = this.core._malloc(LONGEST_FRAME_BYTES);
  private readonly band: Band;
  private readonly state: number;
  private readonly resampler: Resampler;

  constructor(wideband: boolean) {
    this.band = wideband ? 'wb' : 'nb';
    this.state = this.core[`_amr_${this.band}_create`]();
    this.resampler = new Resampler(SAMPLE_RATE * (wideband ? 2 : 1), 32_768);
    // With its filter full, every frame gives a whole frame.
    this.resampler.flush();
  }

  /** @param frames In the storage format. opencore ignores the Q bit, so a damaged one goes in as lost. */
  decode(frames: readonly Uint8Array[]): Int16Array {
    const { core, band } = this;
    const audio = new Int16Array(frames.length * FRAME_SAMPLES);
    frames.forEach((given, n) => {
      const frame = isUndamaged(given[0]) ? given : NO_DATA_FRAME;
      core.HEAPU8.set(frame, this.input);
      const count = core[`_amr_${band}_decode`](this.state, this.input, frame.length);
      const first = core[`_amr_${band}_output`]() / Float32Array.BYTES_PER_ELEMENT;
      audio.set(this.resampler.process(core.HEAPF32.subarray(first, first + count)), n * FRAME_SAMPLES);
    });
    return audio;
  }

  close(): void {
    this.core[`_amr_${this.band}_close`](this.state);
    this.core._free(this.input);
  }
}
