import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeWhole } from '#whole-file';

let folder, path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'ecall-whole-'));
  writeFileSync((path = join(folder, 'file')), 'earlier');
});
afterEach(() => rmSync(folder, { recursive: true }));

const contents = () =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

async function killedWhileWriting(signal) {
  const script = `setInterval(() => {}, 1000);
    require('./libs/whole-file/src').writeWhole(process.argv[1], (file) => file.write('half', () => console.log()));`;
  const child = spawn(process.execPath, ['-r', '@swc-node/register', '-e', script, path], {
    cwd: join(__dirname, '../../..'),
  });
  await once(child.stdout, 'data');
  child.kill(signal);
  return (await once(child, 'exit'))[1];
}

test('a failure leaves the earlier file and nothing else', async () => {
  const halfway = (file) => new Promise((_, reject) => file.write('half', () => reject(new Error('gone'))));
  await expect(writeWhole(path, halfway)).rejects.toThrow('gone');
  expect(contents()).toEqual({ file: 'earlier' });
});

test('so does a signal, which still ends the process', async () => {
  expect([await killedWhileWriting('SIGTERM'), contents()]).toEqual(['SIGTERM', { file: 'earlier' }]);
});

test('the next write removes what SIGKILL left', async () => {
  await killedWhileWriting('SIGKILL');
  expect(Object.values(contents()).sort()).toEqual(['earlier', 'half']);
  await writeWhole(path, (file) => file.end('new'));
  expect(contents()).toEqual({ file: 'new' });
});

test('a link and a mode stay, and writes to one folder leave each other alone', async () => {
  chmodSync(path, 0o660);
  symlinkSync(path, join(folder, 'link'));
  await writeWhole(join(folder, 'link'), async (file) => {
    await writeWhole(join(folder, 'other'), (other) => other.end('other'));
    file.end('new');
  });
  expect([contents(), statSync(path).mode & 0o777]).toEqual([
    { file: 'new', link: 'new', other: 'other' },
    0o660,
  ]);
});
