import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs, { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Client } from 'pg';
import { testWith } from '../../../libs/report/test/tools';
import { scratchFolder, spawnCli } from '../../cli/test/cli';
import { decrypted, encrypted } from '../src/platform/backup/age';
import { backup } from '../src/platform/backup/backup';
import { restore } from '../src/platform/backup/restore';
import { loadConfig } from '../src/platform/config';
import { createDatabase, until } from './support/service';

const PASSPHRASE = 'grüne Äpfel im Schnee';
const scratch = scratchFolder();
const sealed = join(scratch, 'sealed.zip.age');
let databaseUrl, made;

const configOf = (url, env = {}) => loadConfig({ databaseUrl: url, dataDir: scratch }, env);
const withPassphrase = (url, passphrase = PASSPHRASE) =>
  configOf(url, { ECALL_BACKUP_PASSPHRASE: passphrase });
function saved(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

beforeAll(async () => {
  databaseUrl = await createDatabase();
  // An earlier release's backup is plain, and opens although a passphrase is set.
  await restore(withPassphrase(databaseUrl), join(__dirname, 'fixtures/release-0.1.0/backup.zip'));
  made = await backup(withPassphrase(databaseUrl), sealed);
});

describe('an encrypted backup', () => {
  test('restores with its passphrase alone, and names what is wrong otherwise', async () => {
    const bytes = readFileSync(sealed);
    expect([bytes.includes('manifest.json'), statSync(sealed).mode & 0o077]).toEqual([false, 0]);
    const empty = await createDatabase();
    await expect(restore(configOf(empty), sealed)).rejects.toThrow(/is encrypted. Give its passphrase/);
    await expect(restore(withPassphrase(empty, 'other'), sealed)).rejects.toThrow(/passphrase does not open/);
    const changed = Buffer.from(bytes);
    changed[1000] ^= 1;
    for (const damaged of [bytes.subarray(0, -1), changed])
      await expect(restore(withPassphrase(empty), saved('damaged', damaged))).rejects.toThrow(
        /cut short or changed/,
      );

    // As Windows PowerShell writes it.
    const file = saved('passphrase', Buffer.from(`\ufeff${PASSPHRASE}\r\n`, 'utf16le'));
    await restore(configOf(empty, { ECALL_BACKUP_PASSPHRASE_FILE: file }), sealed);
    const rowsOf = ({ tables }) => tables.map(({ name, rows }) => [name, rows]);
    expect(rowsOf(await backup(configOf(empty), join(scratch, 'again.zip')))).toEqual(rowsOf(made));
  });

  testWith('age', 'script')('opens with age', () => {
    // age takes a passphrase only from a terminal.
    const input = `${PASSPHRASE}\n`;
    execFileSync('script', ['-qec', 'age -d -o plain.zip sealed.zip.age', '/dev/null'], {
      cwd: scratch,
      input,
    });
    expect(readFileSync(join(scratch, 'plain.zip')).includes('manifest.json')).toBe(true);
  });

  test('may end exactly with a chunk, and is read across chunks', async () => {
    const plain = Buffer.alloc(2 * 65_536, 'seven b');
    const file = await open(saved('exact', await buffer(encrypted(Readable.from([plain]), 'x'))));
    const { size, read } = await decrypted(file, 'x');
    expect((await buffer(read(65_530, size))).equals(plain.subarray(65_530))).toBe(true);
    await file.close();
  });

  test('is never made plain by a passphrase file that gives nothing', () => {
    const from = (path) => () => configOf(databaseUrl, { ECALL_BACKUP_PASSPHRASE_FILE: path });
    expect(from(saved('blank', '\n'))).toThrow(/nothing on its first line/);
    expect(from(PASSPHRASE)).toThrow("Cannot read the file with the backup's passphrase: no such file.");
  });
});

describe('an interrupted backup leaves the earlier one and nothing else', () => {
  const folder = join(scratch, 'backups');
  const path = join(folder, 'monday.zip');
  let client;

  // The backup stalls at this table, with most of its file written.
  const STALLED = `FROM pg_locks WHERE NOT granted AND relation = '"User"'::regclass
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  const stalled = () => until(async () => (await client.query(`SELECT pid ${STALLED}`)).rowCount);

  beforeEach(async () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, 'earlier');
    client = new Client({ connectionString: databaseUrl });
    await client.connect();
    await client.query('BEGIN; LOCK TABLE "User"');
  });
  afterEach(async () => {
    await client.end();
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['monday.zip'], 'earlier']);
  });

  test('when the database goes away', async () => {
    const failure = backup(configOf(databaseUrl), path).catch((error) => error);
    await stalled();
    await client.query(`SELECT pg_terminate_backend(pid) ${STALLED}`);
    expect(await failure).toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/database went away/),
    });
  });

  test('when the disk fills', async () => {
    const full = Object.assign(new Error('no space left on device'), { code: 'ENOSPC', syscall: 'write' });
    for (const call of ['write', 'writev'])
      jest.spyOn(fs, call).mockImplementation((...args) => args.at(-1)(full));
    const failure = await backup(configOf(databaseUrl), path).catch((error) => error);
    jest.restoreAllMocks();
    expect(failure.message).toMatch(/the disk is full/);
  });

  test('on Ctrl-C', async () => {
    const child = spawnCli(['backup', path, '--data', scratch], { DATABASE_URL: databaseUrl });
    const said = buffer(child.stderr);
    await stalled();
    expect(readdirSync(folder)).toHaveLength(2);
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[0], String(await said)]).toEqual([
      130,
      expect.stringMatching(/Interrupted/),
    ]);
  });
});
