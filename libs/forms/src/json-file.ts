import { InputError, messageOf } from '#errors';

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (error) {
    throw new InputError('The file is not JSON.', [messageOf(error)]);
  }
}
