import type { Tx } from '../../platform/database/database';

type StoredFormat = 'pdf' | 'json';

const PIECE = 512 * 1024;

export async function sizeOfFile(tx: Tx, id: string, format: StoredFormat): Promise<number> {
  const [sizes] = await tx.$queryRaw<Record<StoredFormat, number>[]>`
    SELECT octet_length(pdf) AS pdf, octet_length(json) AS json FROM "Report" WHERE id = ${id}::uuid`;
  return sizes[format];
}

/** A slow reader holds one piece, and no connection. A signed file never changes, so the pieces fit. */
export async function* piecesOfFile(
  tx: Tx,
  id: string,
  format: StoredFormat,
  size: number,
): AsyncGenerator<Uint8Array> {
  for (let from = 1; from <= size; from += PIECE) {
    const [{ piece }] = await tx.$queryRaw<{ piece: Uint8Array }[]>`
      SELECT substring(CASE WHEN ${format === 'pdf'} THEN pdf ELSE json END FROM ${from}::int FOR ${PIECE}::int) AS piece
      FROM "Report" WHERE id = ${id}::uuid`;
    yield piece;
  }
}
