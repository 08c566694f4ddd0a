import { Option } from 'commander';
import type { CodingProfile } from '#modem';

export interface ProfileOptions {
  profile: string;
  data: string;
}

export const profileOption = (name = 'builtin'): Option =>
  new Option('--profile <name>', 'coding profile').default(name);

export const dataOption = (): Option =>
  new Option('--data <folder>', 'data folder, which holds the imported coding profiles').default('./data');

export async function chosenProfile({ data, profile }: ProfileOptions): Promise<CodingProfile> {
  const { loadProfile } = await import('#modem');
  return loadProfile(data, profile);
}
