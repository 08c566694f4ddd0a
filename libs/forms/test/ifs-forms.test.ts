import iconv from 'iconv-lite';
import { currentCatalog, ifsItemsFor } from '#catalog';
import { readIfsForm, writeIfsForm } from '#forms';
import { writeXlsx } from '#tabular';
import { cellsOf, sample } from './logs';

const psap = sample('psap-push-only.csv');
const ivs = sample('ivs-minimal.csv');
const read = (content, role = undefined) => readIfsForm(Buffer.from(content), currentCatalog, role);
const answers = {
  PSAP_PULL: 'N',
  PSAP_PUSH: 'Y',
  PSAP_speech: 'Y',
  PSAP_speech_mute: 'Y',
  PSAP_NEC: 'N',
  PSAP_MSDv2: 'Y',
  PSAP_MSDv3: 'N',
  PSAP_simult_eCalls: 'N',
};

/** Items over two lines, a note, and the other role's table left blank below. */
const likeTheStandard = [
  'Table 6',
  psap
    .replace('o.501,N', '0.501,\n,the rest of the text,,(see note),n')
    .replace('o.501,Y', '0.501,y\n,more,,(see note),'),
  'NOTE:,o.501: at least one.,,,',
  'Table 7',
  ivs.replace(/,[YN]\r?$/gm, ','),
].join('\n');

test.each([
  ['clean', () => psap],
  ['in lower case with semicolons', () => psap.toLowerCase().replaceAll(',', ';')],
  ['in UTF-16 under a title', () => iconv.encode(`Formulaire Nº 1\n\n${psap}`, 'utf-16le', { addBOM: true })],
  [
    'with yes and no, and spaces for underscores',
    () => psap.replace(/,Y/g, ',Yes').replace(/,N/g, ',No').replace(/_/g, ' '),
  ],
  ["like the standard's tables", () => likeTheStandard],
  [
    'as xlsx behind a cover sheet',
    () =>
      writeXlsx([
        { name: 'Cover', rows: [['Vendor']] },
        { name: 'IFS', rows: cellsOf(psap) },
      ]),
  ],
  ['by us as CSV', () => writeIfsForm(currentCatalog, 'PSAP', 'csv', answers)],
  ['by us as xlsx', () => writeIfsForm(currentCatalog, 'PSAP', 'xlsx', answers)],
])('a form saved %s gives its answers and role', async (_, save) => {
  expect(await read(await save())).toEqual({
    role: 'PSAP',
    answers,
    problems: [],
    deviations: [],
    notices: [],
  });
});

test('a mandatory N is a deviation, whatever status the file claims', async () => {
  const form = await read(psap.replace('PSAP_speech,m,Y', 'PSAP_speech,o,N'));
  expect(form).toMatchObject({ problems: [], deviations: ['PSAP_speech'] });
});

test.each([
  ['a blank', 'PSAP_NEC,o,N', 'PSAP_NEC,o,', 6, 'PSAP_NEC has no answer'],
  ['N/A', 'PSAP_NEC,o,N', 'PSAP_NEC,o,n/a', 6, 'PSAP_NEC cannot be N/A'],
  ['a cross', 'PSAP_NEC,o,N', 'PSAP_NEC,o,X', 6, 'PSAP_NEC is answered "X"'],
  ['neither PULL nor PUSH', 'o.501,Y', 'o.501,N', 2, 'PSAP_PULL and PSAP_PUSH'],
  ['a missing item', /5,Echo.*/, '', null, 'PSAP_NEC has no answer'],
  ['an unknown item', /$/, '9,,PSAP_video,o,Y', 10, '"PSAP_video" is not an IFS id'],
  ['two answers', /$/, '9,,PSAP_NEC,o,Y', 10, 'PSAP_NEC is Y here and N on line 6'],
])('%s is a problem, with its line', async (_, from, to, line, message) => {
  expect((await read(psap.replace(from, to))).problems).toMatchObject([
    { line, message: expect.stringContaining(message) },
  ]);
});

test('a file with both forms filled in needs the role', async () => {
  await expect(read(psap + ivs)).rejects.toThrow('both IVS and PSAP');
  expect(await read(psap + ivs, 'PSAP')).toMatchObject({
    answers,
    notices: ['Only the PSAP answers were read.'],
  });
});

test.each(['csv', 'xlsx'])('the blank %s template asks for every item', async (format) => {
  const form = await read(await writeIfsForm(currentCatalog, 'IVS', format));
  expect(form.problems.map(({ id }) => id)).toEqual(ifsItemsFor(currentCatalog, 'IVS').map(({ id }) => id));
});
