import type { IfsChange } from '#contract';

export function testDifference(
  before: readonly string[],
  after: readonly string[],
): Pick<IfsChange, 'opened' | 'closed'> {
  return {
    opened: after.filter((id) => !before.includes(id)),
    closed: before.filter((id) => !after.includes(id)),
  };
}
