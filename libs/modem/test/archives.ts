import { strToU8, zipSync } from 'fflate';
import { Random } from '#channel';
import { BUILTIN_PROFILE } from '../src';
import { segmentOffsets } from '../src/profile/profile';

/** Random tables and unusual choices: the stand-in for a profile that we have never seen. */
export function foreignProfile(seed, choices = {}) {
  const random = new Random(seed);
  const shuffled = (values) =>
    values
      .map((value) => [random.next(), value])
      .sort((a, b) => a[0] - b[0])
      .map(([, value]) => value);
  const range = (length) => Array.from({ length }, (_, i) => i);
  const layout = choices.layout ?? BUILTIN_PROFILE.layout;
  const data = range(1148).map((i) => segmentOffsets(layout).data + i);
  const others = range(3456).filter((i) => i < data[0] || i > data[1147]);
  return {
    ...BUILTIN_PROFILE,
    name: 'foreign',
    scrambler: range(1148).map(() => random.int(2)),
    interleaver: shuffled(range(1148)),
    versions: range(8).map((version) =>
      shuffled([...(version % 2 ? [] : data), ...shuffled(others)].slice(0, 1380)),
    ),
    ...choices,
  };
}

export function cTable(name, values, type = 'const short') {
  const rows = values.map(
    (value, i) =>
      (Array.isArray(value) ? `{ ${value.join(', ')} }` : value) + (i % 16 === 15 ? ',\r\n' : ', '),
  );
  return `${type} ${name}[${Array.isArray(values[0]) ? 'ROWS][COLUMNS' : 'LENGTH'}] =\r\n{\r\n${rows.join('')}\r\n};\r\n`;
}

export function cSource(
  { scrambler, interleaver, versions },
  names = ['scramblingBits', 'interleaverOrder', 'versionIndices'],
) {
  return [
    '#include "tables.h"\r\n/* Tables © nobody */\r\n',
    cTable(names[0], scrambler),
    cTable(names[1], interleaver),
    cTable(names[2], versions),
  ].join('');
}

export const bytes = strToU8;

export const zip = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [
        name,
        typeof content === 'string' ? bytes(content) : content,
      ]),
    ),
  );
