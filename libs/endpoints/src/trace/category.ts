/** The emergency service category of an eCall that was triggered so. Undefined for any other kind of call. */
export const categoryOf = (kind: string | undefined): number | undefined =>
  kind === 'manual' ? 0x20 : kind === 'automatic' ? 0x40 : undefined;
