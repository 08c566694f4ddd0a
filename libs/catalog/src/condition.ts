import { InputError } from '#errors';

/** A formula over IFS answers. */
export type Condition = { item: string } | { not: Condition } | { op: 'AND' | 'OR'; of: Condition[] };

export const OPERATORS = ['AND', 'OR', 'NOT'];

/** NOT binds tighter than AND, and AND tighter than OR. Throws an InputError that says what is amiss. */
export function parseCondition(text: string): Condition {
  const tokens = text.match(/[()]|[^\s()]+/g) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at]?.toUpperCase() === token && ++at > 0;
  const refuse = (wanted: string): InputError =>
    new InputError(
      at < tokens.length
        ? `"${text}" has "${tokens[at]}" where ${wanted} should be.`
        : `"${text}" ends where ${wanted} should be.`,
    );

  function chain(op: 'AND' | 'OR', operand: () => Condition): Condition {
    const of = [operand()];
    while (take(op)) of.push(operand());
    return of.length === 1 ? of[0] : { op, of: of.flatMap((part) => operandsOf(part, op)) };
  }
  const any = (): Condition => chain('OR', () => chain('AND', one));
  function one(): Condition {
    if (take('NOT')) return { not: one() };
    if (take('(')) {
      const inner = any();
      if (!take(')')) throw refuse('AND, OR or a closing bracket');
      return inner;
    }
    if (at === tokens.length || [...OPERATORS, ')'].includes(tokens[at].toUpperCase()))
      throw refuse('an IFS id');
    return { item: tokens[at++] };
  }

  const condition = any();
  if (at < tokens.length) throw refuse('AND or OR');
  return condition;
}

const operandsOf = (condition: Condition, op: 'AND' | 'OR'): Condition[] =>
  'op' in condition && condition.op === op ? condition.of : [condition];

function print(condition: Condition): string {
  if ('item' in condition) return condition.item;
  if ('not' in condition) return `NOT ${print(condition.not)}`;
  return `(${condition.of.map(print).join(` ${condition.op} `)})`;
}

/** The parts of a formula that must all hold, each spelled the one way. Joined with AND they give it back. */
export const conjunctsOf = (text: string): string[] =>
  text.trim() ? operandsOf(parseCondition(text), 'AND').map(print) : [];

export function itemsOf(condition: Condition): string[] {
  if ('item' in condition) return [condition.item];
  return 'not' in condition ? itemsOf(condition.not) : condition.of.flatMap(itemsOf);
}

/** The IFS ids that a formula names. */
export const itemsIn = (text: string): string[] => itemsOf(parseCondition(text));

/** @param answered Whether an item is answered Y (`yes`) or otherwise. An item with no answer is neither. */
export function holds(
  condition: Condition,
  answered: (item: string, yes: boolean) => boolean,
  wanted = true,
): boolean {
  if ('item' in condition) return answered(condition.item, wanted);
  if ('not' in condition) return holds(condition.not, answered, !wanted);
  const part = (of: Condition): boolean => holds(of, answered, wanted);
  return (condition.op === 'AND') === wanted ? condition.of.every(part) : condition.of.some(part);
}
