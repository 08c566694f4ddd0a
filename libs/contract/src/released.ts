import { z } from 'zod';

// Programs written against 0.1.0 import these. The routes take any technology of the event's catalogues.

/** @deprecated Use `technologyId`. */
export const technology = z.enum(['GSM', 'UMTS']);

/** @deprecated Use `technologyIds`. */
export const technologies = z
  .array(technology)
  .min(1, 'Name at least one technology')
  .transform((chosen) => technology.options.filter((option) => chosen.includes(option)));
