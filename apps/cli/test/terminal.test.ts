import { execFileSync } from 'node:child_process';
import { createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readInput, readJson } from '../src/files';
import { columns } from '../src/output';
import { cli, ROOT, scratchFolder } from './cli';

const folder = scratchFolder();

/** A named pipe with `content` on its way in. */
function pipeOf(name, content) {
  const path = join(folder, name);
  execFileSync('mkfifo', [path]);
  createWriteStream(path)
    .on('error', () => undefined)
    .end(content);
  return path;
}

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await cli('--version')).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test('a pipe shows no size, and is held to the limit all the same', async () => {
  expect(await readInput(pipeOf('fits', 'abcd'), 4)).toEqual(Buffer.from('abcd'));
  await expect(readInput(pipeOf('long', 'abcde'), 4)).rejects.toThrow('larger than the limit');
});

test('a slip in JSON is named by its line', async () => {
  await expect(readJson(pipeOf('json', '{\n"a": 1,\n}'), 99)).rejects.toThrow(/is not JSON: .* on line 3\.$/);
});

test('hex from a pipe is read once', async () => {
  const { stderr } = await cli('msd', 'decode', pipeOf('hex', '0324'));
  expect(stderr).toMatch(/the length says 36 bytes, but 0 follow/);
});

test("a file's text can neither clear the screen nor add a line to a table", () => {
  expect(columns([['Signer', '\x1b[2J\nVALID']])).toBe('Signer  \\x1b[2J\\x0aVALID');
});
