import type { Catalog, Role } from '#catalog';
import { InputError } from '#errors';
import type { IfsForm } from '#forms';
import { readInput } from './files';

/** Reads a form that must be valid. Errors name the file, as commands take two. */
export async function readIfsFile(path: string, catalog: Catalog, role: Role): Promise<IfsForm> {
  const { describeIfsProblem, IFS_FORM_LIMITS, readIfsForm } = await import('#forms');
  const bytes = await readInput(path, IFS_FORM_LIMITS.maxBytes);
  const form = await readIfsForm(bytes, catalog, role).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.problems) : error;
  });
  if (form.problems.length === 0) return form;
  throw new InputError(`${path} is not a valid ${role} form.`, form.problems.map(describeIfsProblem));
}
