declare module '@echogarden/fvad-wasm' {
  type Functions = Record<`_${string}`, (...args: number[]) => number>;
  export default function load(): Promise<Functions & { HEAP16: Int16Array }>;
}
