// Apart from the fields, so that a page can have it without zod.
export const MIB = 1024 * 1024;
