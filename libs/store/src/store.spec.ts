import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyDatabase } from './copy-database';
import { lockDataFolder, openDataFolder } from './data-folder';
import { Database } from './database';
import { GroupCommit } from './group-commit';

const FIRST = 'CREATE TABLE part (id TEXT, data BLOB)';
let dir: string;
let file: string;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), 'holdsize-test-'));
  file = join(dir, 'koi.db');
});
afterEach(() => rmSync(dir, { recursive: true }));

describe('Database', () => {
  it('runs only the migrations that a file has not had, and refuses a newer file', () => {
    new Database(file, { migrations: [FIRST] }).run('INSERT INTO part VALUES (?, ?)', 'P1', Buffer.from([0, 255]));
    const upgraded = new Database(file, { migrations: [FIRST, 'ALTER TABLE part ADD job TEXT'] });
    expect(upgraded.all('SELECT * FROM part')).toEqual([{ id: 'P1', data: Buffer.from([0, 255]), job: null }]);
    expect(() => new Database(file, { migrations: [FIRST] })).toThrow('written by a newer holdsize');
  });

  it.each([
    ['emptied', () => Buffer.alloc(0)],
    ['overwritten', (bytes: Buffer) => bytes.fill('x')],
    ['cut short', (bytes: Buffer) => bytes.subarray(0, 8192)],
    ['spoilt in one page', (bytes: Buffer) => bytes.fill(7, 3 * 4096, 4 * 4096)],
  ])('refuses a file that was %s, and leaves it as it is', (_how, spoil) => {
    const database = new Database(file, { migrations: [FIRST] });
    database.transaction(() =>
      Array.from({ length: 500 }, (_, i) => database.run('INSERT INTO part VALUES (?, ?)', `P${i}`, Buffer.alloc(100))),
    );
    const copy = join(dir, 'copy.db');
    copyDatabase(file, copy);
    const spoilt = spoil(readFileSync(copy));
    writeFileSync(copy, spoilt);
    expect(() => new Database(copy, { migrations: [FIRST] })).toThrow(/copy\.db is damaged .*holdsize restore/);
    expect(readFileSync(copy).subarray(100).equals(spoilt.subarray(100))).toBe(true);
  });

  it('says that the disk is full', () => {
    const database = new Database(file, { migrations: [FIRST] });
    database.exec('PRAGMA max_page_count = 5');
    expect(() => database.run('INSERT INTO part VALUES (?, ?)', 'P1', Buffer.alloc(100_000))).toThrow(
      /disk that holds .*koi\.db is full/,
    );
  });
});

describe('GroupCommit', () => {
  it('calls back only when another reader can see the whole group', async () => {
    const commits = new GroupCommit(new Database(file, { migrations: [FIRST] }));
    const reader = new Database(file, { migrations: [FIRST], readOnly: true });
    const visible: number[] = [];
    for (const id of ['P1', 'P2']) {
      commits.write('INSERT INTO part (id) VALUES (?)', id);
      commits.afterCommit(() => visible.push(reader.all('SELECT id FROM part').length));
    }
    expect(visible).toEqual([]);
    await commits.committed();
    expect(visible).toEqual([2, 2]);
  });

  it('has a last write on disk before it calls back', async () => {
    const commits = new GroupCommit(new Database(file, { migrations: [FIRST] }));
    const reader = new Database(file, { migrations: [FIRST], readOnly: true });
    commits.writeLast(() => commits.write('INSERT INTO part (id) VALUES (?)', 'P1'));
    await commits.committed();
    expect(reader.all('SELECT id FROM part')).toEqual([{ id: 'P1' }]);
  });

  it('keeps the log short although the next group always begins within a turn', async () => {
    const commits = new GroupCommit(new Database(file, { migrations: [FIRST] }));
    for (let i = 0; i < 200; i++) {
      commits.write('INSERT INTO part (id) VALUES (?)', `P${i}`);
      commits.hurry();
      await new Promise((next) => commits.afterCommit(() => setImmediate(next)));
    }
    expect(statSync(`${file}-wal`).size / 4096).toBeLessThan(50);
  });
});

describe('the data folder', () => {
  it('keeps its identity, and is refused if it is newer or its version is unreadable', () => {
    expect(openDataFolder(dir)).toEqual(openDataFolder(dir));
    writeFileSync(join(dir, 'format.json'), '{"format":99}');
    expect(() => openDataFolder(dir)).toThrow('from a newer holdsize');
    writeFileSync(join(dir, 'format.json'), '{"form');
    expect(() => openDataFolder(dir)).toThrow('is damaged');
  });

  it('gives each part to one user at a time', () => {
    openDataFolder(dir);
    const unlock = lockDataFolder(dir, ['koi']);
    expect(() => lockDataFolder(dir, ['console', 'koi'])).toThrow('another holdsize is already using the data folder');
    lockDataFolder(dir, ['console'])();
    unlock();
    lockDataFolder(dir, ['koi'])();
  });
});
