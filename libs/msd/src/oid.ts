/** RELATIVE-OID: base 128, and unlike OBJECT IDENTIFIER the first two arcs stay apart. */

/** Gives undefined when the last arc is unfinished. */
export function decodeOid(bytes: Uint8Array): string | undefined {
  if (bytes[bytes.length - 1] >= 0x80) return undefined;
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of bytes) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    arcs.push(arc);
    arc = 0n;
  }
  return arcs.join('.');
}

export function encodeOid(oid: string): Uint8Array {
  const arcs = oid === '' ? [] : oid.split('.').map(BigInt);
  return Uint8Array.from(
    arcs.flatMap((arc) => {
      const bytes = [Number(arc & 0x7fn)];
      for (let rest = arc >> 7n; rest > 0n; rest >>= 7n) bytes.unshift(0x80 | Number(rest & 0x7fn));
      return bytes;
    }),
  );
}
