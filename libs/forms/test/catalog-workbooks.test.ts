import { readCatalog } from '#forms';
import { edited, example, refusalOf } from './catalogs';
import { fixture } from './logs';

const cell = (book, sheet, address) => book.getWorksheet(sheet).getCell(address);

describe('the sample reads the same', () => {
  const ways = {
    'with sheets and columns backwards, in capitals, below a title and between empty rows': [
      (sheets) =>
        new Map(
          Object.entries(sheets)
            .reverse()
            .map(([name, [header, ...rows]]) => [
              name.toUpperCase(),
              [
                ['Our tests'],
                [],
                header.map((heading) => heading.toUpperCase()),
                ...rows.flatMap((row) => [[], row]),
              ].map((row) => row.toReversed()),
            ]),
        ),
    ],
    'with the test named beside its first step only, and no step numbers': [
      ({ Steps }, { dropColumn }) => {
        for (const row of Steps.slice(1)) if (row[1] > 1) row[0] = null;
        dropColumn('Steps', 'Step');
      },
    ],
    'with the test merged beside its steps': [
      () => undefined,
      (book) => book.getWorksheet('Steps').mergeCells('A2:A5'),
    ],
    'with the test on a row above its steps': [
      ({ Steps }) => {
        for (const row of Steps.slice(1, 5)) row[0] = null;
        Steps.splice(1, 0, ['MR_01']);
      },
    ],
    'with the steps sorted backwards': [({ Steps }) => Steps.push(...Steps.splice(1).reverse())],
    'with each pre-test condition on its own row, behind a bullet': [
      ({ Tests }, { set }) => {
        Tests.splice(2, 0, Array(14).fill(null));
        set('Tests', 2, 'Pre-test conditions', '• The rover is switched on.');
        set('Tests', 3, 'Pre-test conditions', '- The base is staffed.');
      },
      (book) => ['A2:A3', 'D2:D3', 'H2:H3'].forEach((range) => book.getWorksheet('Tests').mergeCells(range)),
    ],
    'as people spell things': [
      (_, { set }) => {
        set('Groups', 2, 'Mandatory', 'x');
        set('Groups', 3, 'Mandatory', 'N');
        set('Timers', 2, 'Confirmed', true);
        set('Timers', 3, 'Confirmed', 'Y');
        set('Timers', 3, 'Seconds', '2,5 s');
        set('KPIs', 2, 'High Quality', '99,5 %');
        set('KPIs', 2, 'Standard', 0.9);
        set('KPIs', 2, 'Test', 'mr_20');
        set('IFS items', 4, 'Status', 'M');
        set('Configurations', 2, 'Diagram', 'Rover->Relay mast,Orbiter → Base');
        set('Tests', 2, 'Group', 'First-Contact');
        set('Tests', 2, 'Applicability', 'base_asks and\r\n(ROVER_button or ROVER_tilt)');
        set('Tests', 2, 'KPI', '-');
        set('Steps', 2, 'Step', '1.');
        set('Steps', 2, 'Type', 'Stimulus');
        set('Steps', 3, 'Side', 'IVS / PSAP');
        set('Steps', 4, 'Observations', 'Msd-received; acknowledged');
        set('Steps', 6, 'Action', 'Trigger activation = “manual”');
      },
      (book) => (cell(book, 'KPIs', 'H2').numFmt = '0%'),
    ],
    'without the columns that can be worked out': [
      (_, { dropColumn }) => {
        dropColumn('IFS items', 'Item');
        dropColumn('KPIs', 'Unit');
        dropColumn('Tests', 'Set-up');
      },
    ],
  };

  test.each(Object.entries(ways))('%s', async (_, [edit, finish]) => {
    const { catalog, notices } = await readCatalog(await edited(edit, finish));
    expect(catalog).toEqual(await example());
    expect(notices).toEqual(['MR_10 is run by hand. Step 1 has no action for a simulator.']);
  });

  test('after LibreOffice has saved it', async () => {
    expect((await readCatalog(fixture('catalog-libreoffice.xlsx'))).catalog).toEqual(await example());
  });
});

test('five small sheets are a catalogue', async () => {
  const sheets = {
    Catalogue: [
      ['Field', 'Value'],
      ['Name', 'tiny'],
      ['Version', 1],
      ['Standard', 'Tiny'],
    ],
    Technologies: [
      ['Id', 'Title'],
      ['LTE', 'LTE'],
    ],
    Groups: [
      ['Id', 'Title'],
      ['all', 'All'],
    ],
    Tests: [
      ['Identifier', 'Group', 'Title'],
      ['A', 'all', 'The lamp'],
    ],
    Steps: [
      ['Test', 'Type', 'Description'],
      ['A', 'verify', 'It is lit.'],
    ],
    Timers: [],
  };
  const { catalog, notices } = await readCatalog(await edited(() => new Map(Object.entries(sheets))));
  expect(catalog.tests[0].steps).toEqual([{ number: 1, type: 'verify', side: 'both', text: 'It is lit.' }]);
  expect(notices).toEqual([
    'Sheet Steps has no column Side, so every step is for both sides.',
    'The catalogue names no simulator kit, so every test is run by hand.',
  ]);
});

test('what is not read, or may have been changed by the spreadsheet, is said', async () => {
  const { catalog, notices } = await readCatalog(
    await edited((sheets, { set }) => {
      set('Tests', 5, 'Clause', 4.1);
      set('Tests', 1, 'Applicability', 'Aplicability');
      sheets.KPIs[1].splice(6, 3, 0.995, 0.9, 0.75);
      sheets.Notes = [['Ask about the lamp']];
    }),
  );
  expect(catalog.tests[3].clause).toBe('4.1');
  expect(notices.slice(0, 4)).toEqual([
    'Sheet Tests: these columns were not read: "Aplicability".',
    'The sheet "Notes" was not read.',
    'Sheet KPIs, row 2, column G (High Quality) is read as 0.995 %. For 98.5 %, write 98.5.',
    expect.stringMatching(
      /^Sheet Tests, column C \(Clause\) holds numbers, read as "4.1" in row 5\. .* 7\.10 into 7\.1/,
    ),
  ]);
});

test('every fault is named once, with its sheet, row and column', async () => {
  const { message, problems } = await refusalOf(
    await edited(
      (sheets, { set }) => {
        sheets.Catalogue.splice(3, 1);
        sheets.Technologies.push(['craternet', 'Again']);
        sheets.Tests.push(['MR_30', 'cabin', null, 'No steps']);
        sheets.Steps.push(['MR_99', 1, 'verify', 'IVS', 'Lost.']);
        set('Groups', 2, 'Mandatory', 'perhaps');
        set('Tests', 2, 'Group', 'nowhere');
        set('Tests', 3, 'Clause', new Date('2002-01-04'));
        set('Tests', 3, 'Title', { error: '#NAME?' });
        set('Tests', 4, 'Applicability', 'BASE_asks, ROVER_tilt');
        set('Steps', 2, 'Action', 'trigger manual');
        set('Steps', 3, 'Type', 'watch');
        set('Steps', 12, 'Step', 7);
        set('Timers', 2, 'Seconds', '3,600');
        set('KPIs', 2, 'Basic', null);
      },
      (book) => (cell(book, 'Tests', 'C3').numFmt = 'd.m.yy'),
    ),
  );
  expect(message).toBe('The catalogue has 14 faults.');
  expect(problems).toEqual([
    'Sheet Catalogue: the row Standard is missing.',
    'Sheet Technologies, row 4, column A (Technology): is listed twice.',
    'Sheet Groups, row 2, column C (Mandatory): "perhaps" is not yes or no.',
    'Sheet Tests, row 2, column B (Group): there is no group nowhere.',
    expect.stringMatching(
      /^Sheet Tests, row 3, column C \(Clause\): .* the date or time 2002-01-04, .* as text/,
    ),
    expect.stringMatching(/^Sheet Tests, row 3, column D \(Title\): "#NAME\?" comes from a formula/),
    expect.stringMatching(/^Sheet Tests, row 4, column H \(Applicability\): .* where AND or OR should be\.$/),
    'Sheet Tests, row 7, column A (Test): has no steps on sheet Steps.',
    'Sheet Steps, row 2, column F (Action): "manual" has no value; a setting is written name=value.',
    'Sheet Steps, row 3, column C (Type): must be stimulus or verify or check.',
    'Sheet Steps, row 12, column B (Step): is 7, but this is step 3 of the test.',
    'Sheet Steps, row 22, column A (Test): there is no test "MR_99" on sheet Tests.',
    'Sheet Timers, row 2, column C (Seconds): "3,600" may be 3600 or a fraction; write 3600 or 3.6000.',
    'Sheet KPIs, row 2, column I (Basic): is missing.',
  ]);
});

test('a sheet that cannot be read is one fault, and not one for each row that needs it', async () => {
  const { problems } = await refusalOf(
    await edited(
      (sheets, { dropColumn }) => {
        delete sheets.Groups;
        dropColumn('Steps', 'Type');
        sheets.Timer = sheets.Timers;
      },
      (book) => (book.getWorksheet('IFS items').state = 'hidden'),
    ),
  );
  expect(problems).toEqual([
    'Sheet Groups: the workbook has no such sheet.',
    'Sheet IFS items: it is hidden. Show it, or delete it.',
    'Sheet Steps, row 1: the header lacks Type.',
    'Sheet Timers: the sheet "Timer" is for the same thing. Keep one.',
  ]);
});

test('a workbook past the limits is refused', async () => {
  const { problems } = await refusalOf(
    await edited(({ Technologies, Steps }) => {
      for (let i = 0; i < 19; i++) Technologies.push([`T${i}`, 'More']);
      for (let i = 0; i < 110; i++) Steps.push(['MR_01', null, 'verify', 'IVS', 'x'.repeat(30_000)]);
    }),
  );
  expect(problems).toEqual([
    'Sheet Technologies: it has more than 20 entries.',
    'Sheet Steps: it has more than 3000000 characters.',
  ]);
});
