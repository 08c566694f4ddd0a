import { needOf, type Problem } from './problem';
import { Program } from './program';

/** A bound on the number of sessions from counting places. */
export function countingBound({ pairs, beds, capacity, slotCount, reach, settled }: Problem): number {
  const sides = [new Set(pairs.map(({ ivs }) => ivs)), new Set(pairs.map(({ psap }) => psap))];
  const scarcer = (amount: (device: number) => number): number =>
    Math.min(...sides.map((side) => [...side].reduce((sum, device) => sum + amount(device), 0)));
  const inSlot = (slot: number): number => scarcer((device) => capacity[device * slotCount + slot]);
  const bySlot = beds.reduce((sum, free, slot) => sum + Math.min(free, inSlot(slot)), 0);
  return Math.min(
    bySlot,
    scarcer((device) => reach[device] - settled[device]),
  );
}

/**
 * A linear program that every plan at `level` satisfies, and that maximises the number of sessions.
 * It decides who meets whom and who is busy when, but ties the two together only by each device's total
 * and by the sessions between two kinds of device. So it has a column per pair, not per pair and slot.
 */
export function relaxation(problem: Problem, level: number): Program {
  const { pairs, beds, capacity, slotCount, kind } = problem;
  const program = new Program(false);
  const balance = (): number => program.row(0, 0);
  const partnerRows = kind.map(balance);
  const busyRows = kind.map(balance);
  const bedRows = beds.map((free) => program.row(0, free));
  const kindRows = Array.from({ length: Math.max(...kind) + 1 }, () => beds.map(balance));

  const linkRows = new Map<number, number>();
  const linkRow = (ivsKind: number, psapKind: number): number => {
    const key = ivsKind * kindRows.length + psapKind;
    const known = linkRows.get(key);
    if (known !== undefined) return known;
    const row = balance();
    linkRows.set(key, row);
    beds.forEach((free, slot) =>
      program.column(1, free, [
        [row, -1],
        [kindRows[ivsKind][slot], -1],
        [kindRows[psapKind][slot], -1],
        [bedRows[slot], 1],
      ]),
    );
    return row;
  };
  for (const { ivs, psap } of pairs) {
    program.column(0, 1, [
      [partnerRows[ivs], 1],
      [partnerRows[psap], 1],
      [linkRow(kind[ivs], kind[psap]), 1],
    ]);
  }
  kind.forEach((ownKind, device) => {
    const needRow = program.row(needOf(problem, device, level), Infinity);
    program.column(0, problem.reach[device], [
      [partnerRows[device], -1],
      [busyRows[device], -1],
      [needRow, 1],
    ]);
    beds.forEach((_, slot) => {
      const places = capacity[device * slotCount + slot];
      if (places > 0)
        program.column(0, places, [
          [busyRows[device], 1],
          [kindRows[ownKind][slot], 1],
        ]);
    });
  });
  return program;
}
