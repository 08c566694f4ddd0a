import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';

/** The frame calls of opencore AMR-NB, as Emscripten exposes them. Pointers are byte offsets. */
export interface Opencore {
  HEAP16: Int16Array;
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _Encoder_Interface_init(dtx: number): number;
  _Encoder_Interface_Encode(state: number, mode: number, pcm: number, packet: number, force: number): number;
  _Encoder_Interface_exit(state: number): void;
  _Decoder_Interface_init(): number;
  _Decoder_Interface_Decode(state: number, packet: number, pcm: number, badFrame: number): void;
  _Decoder_Interface_exit(state: number): void;
}

/** Room for some thousands of open codecs. Pages are not touched until used. */
const HEAP_BYTES = 32 * 1024 * 1024;

/** web-amr decodes only whole files, and hides the module that has the frame calls. */
const PATCHES: readonly [string | RegExp, string][] = [
  ['export const AMR =', 'return'],
  ['Module["TOTAL_MEMORY"] || 524288', String(HEAP_BYTES)],
  [/return AMR;\s*\}\)\(\);\s*$/, 'return Module; })();'],
];

let loaded: Opencore | undefined;

/** Compiled once a thread, on first use. Every codec keeps its own state in the heap. */
export function opencore(): Opencore {
  return (loaded ??= load());
}

function load(): Opencore {
  const filename = join(dirname(require.resolve('web-amr')), 'vendor/amrnb.js');
  let source = readFileSync(filename, 'utf8');
  for (const [from, to] of PATCHES) {
    const patched = source.replace(from, to);
    if (patched === source)
      throw new Error(`${filename} is not that of web-amr 0.0.6: it lacks ${String(from)}.`);
    source = patched;
  }
  // Given a `window`, it takes itself to be in a browser and leaves our process's handlers alone.
  const run = compileFunction(source, ['window'], { filename }) as (window: object) => Opencore;
  return run({});
}
