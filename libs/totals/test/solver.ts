function rank(rows) {
  let found = 0;
  for (let left = rows; left.length > 0;) {
    const [row, ...others] = left;
    const pivot = row.findIndex((value) => Math.abs(value) > 1e-9);
    if (pivot >= 0) found++;
    const reduced = (other) => other.map((value, i) => value - (other[pivot] / row[pivot]) * row[i]);
    left = pivot < 0 ? others : others.map(reduced);
  }
  return found;
}

/**
 * Who can work out something of whom, by any linear combination of publications and with its own results subtracted.
 * @param publications For each, the unknowns that it is the sum of. An unknown has `companies`.
 */
export function exposed(publications, companies) {
  const unknowns = [...new Set(publications.flat())];
  const rankWithout = (...ids) => {
    const columns = unknowns.filter((of) => !ids.some((id) => of.companies.includes(id)));
    return rank(publications.map((sum) => columns.map((unknown) => Number(sum.includes(unknown)))));
  };
  return ['an outsider', ...companies].flatMap((reader) => {
    const known = rankWithout(reader);
    // The rank falls just where some combination is left with nothing but the rival's results.
    return companies
      .filter((rival) => rankWithout(reader, rival) < known)
      .map((rival) => `${rival} to ${reader}`);
  });
}
