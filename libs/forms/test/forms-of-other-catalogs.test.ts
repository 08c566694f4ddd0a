import { readIfsForm, writeIfsForm } from '#forms';
import { example } from './catalogs';

const withItems = async (...ids) => ({
  ...(await example()),
  ifsItems: ids.map((id, i) => ({ id, role: 'IVS', number: i + 1, status: 'o', title: id, explanation: '' })),
});
const form = (...lines) => Buffer.from(['IFS_ID,Support', ...lines].join('\n'));

test.each(['csv', 'xlsx'])(
  'ids that differ only in punctuation keep their own answers in %s',
  async (format) => {
    const answers = { '1.10': 'Y', '11.0': 'N', '007': 'Y', 'a-b': 'N', a_b: 'Y' };
    const catalog = await withItems(...Object.keys(answers));
    const read = await readIfsForm(await writeIfsForm(catalog, 'IVS', format, answers), catalog);
    expect([read.answers, read.problems]).toEqual([answers, []]);
  },
);

test('an id that could be either of two items, or is another number, is not guessed', async () => {
  const { answers, problems } = await readIfsForm(
    form('a b,Y', '1.12,Y', 'C D,N'),
    await withItems('a-b', 'a_b', '11.2', 'c-d'),
  );
  expect(answers).toEqual({ 'c-d': 'N' });
  expect(problems.slice(0, 2).map(({ message }) => message)).toEqual([
    '"a b" is not an IFS id.',
    '"1.12" is not an IFS id.',
  ]);
});

test("a role with no items has an empty form, which the other role's cannot stand in for", async () => {
  const catalog = await withItems('lamp');
  const empty = await writeIfsForm(catalog, 'PSAP', 'xlsx');
  for (const role of ['PSAP', undefined])
    expect(await readIfsForm(empty, catalog, role)).toMatchObject({
      role: 'PSAP',
      answers: {},
      problems: [],
    });
  await expect(readIfsForm(form('lamp,Y'), catalog, 'PSAP')).rejects.toThrow('This is the IVS form');
});

test("another catalogue's form is refused with this one's ids", async () => {
  await expect(readIfsForm(form('IVS_speech,Y'), await example())).rejects.toThrow(
    'such as ROVER_button or BASE_asks.',
  );
});
