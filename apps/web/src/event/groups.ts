import type { TestGroup } from '#catalog';

export const GROUP_NAMES: Record<TestGroup, string> = {
  basic: 'Basic',
  'advanced-ivs': 'Advanced, IVS',
  'advanced-psap': 'Advanced, PSAP',
  performance: 'Performance',
};

export const GROUPS = Object.keys(GROUP_NAMES) as TestGroup[];
