import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, scratchFolder } from './cli';

// The example message of EN 15722:2020, Annex A.3.
const HEX = '0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010';
const folder = scratchFolder();
function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test('encode takes what decode prints, from hex pasted without quotes', async () => {
  const decoded = await cli('msd', 'decode', ...HEX.toLowerCase().match(/../g), '--json');
  expect(decoded.json()).toMatchObject({ msdVersion: 3, timestamp: 1579992331, findings: [] });
  const encoded = await cli('msd', 'encode', file('msd.json', decoded.stdout), '--json');
  expect(encoded.json()).toEqual({ hex: HEX });
});

test('a broken MSD in a binary file exits with 2 and gives the field, the offset and what came before', async () => {
  const result = await cli('msd', 'decode', file('cut.bin', Buffer.from(HEX.slice(0, -2), 'hex')), '--json');
  expect(result.code).toBe(2);
  expect(result.stderr).toMatch(/numberOfOccupants, at bit offset 293/);
  expect(result.json()).toMatchObject({
    field: 'numberOfOccupants',
    bitOffset: 293,
    decoded: { vehicleDirection: 45 },
  });
});
