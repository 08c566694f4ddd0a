import type { Catalog, Role } from '#catalog';
import { InputError } from '#errors';
import type { IfsForm } from '#forms';
import { naming, readInput } from './files';

/** Reads a form that must be valid. A role of which the catalogue asks nothing needs no file. */
export async function readIfsFile(path: string | undefined, catalog: Catalog, role: Role): Promise<IfsForm> {
  if (path === undefined) {
    if (catalog.ifsItems.some((item) => item.role === role))
      throw new InputError(`required option '--${role.toLowerCase()} <file>' not specified`);
    return { role, answers: {}, problems: [], deviations: [], notices: [] };
  }
  const { describeIfsProblem, IFS_FORM_LIMITS, readIfsForm } = await import('#forms');
  const bytes = await readInput(path, IFS_FORM_LIMITS.maxBytes);
  const form = await naming(path, readIfsForm(bytes, catalog, role));
  if (form.problems.length === 0) return form;
  throw new InputError(`${path} is not a valid ${role} form.`, form.problems.map(describeIfsProblem));
}
