import type { Envelope, MachineConfig, RuleInput } from '@holdsize/contract';
import type { GroupCommit } from '@holdsize/store';
import { DefaultSerializer, deserialize } from 'node:v8';
import { crc32 } from 'node:zlib';

export interface Snapshot<State> {
  /** The journal after the snapshot is recalled under the settings that it was written under. */
  config: MachineConfig;
  state: State;
  recentBlocks: Set<number>;
}

export interface JournalEntry {
  input: RuleInput;
  /** Undefined in a journal of data folder 1. */
  published?: Envelope[];
}

const CHECKSUM_BYTES = 4;

/** A value in V8's serialization, behind its CRC-32. It is built in one buffer, as it may be megabytes long. */
function checksummed(value: unknown): Buffer {
  const serializer = new DefaultSerializer();
  serializer.writeRawBytes(Buffer.alloc(CHECKSUM_BYTES));
  serializer.writeHeader();
  serializer.writeValue(value);
  const content = serializer.releaseBuffer();
  content.writeUInt32BE(crc32(content.subarray(CHECKSUM_BYTES)));
  return content;
}

/**
 * What the disk holds of one machine: a snapshot, and a journal of each input since with what was published for it.
 * A row of the journal has an input on each line, and all but its last published nothing.
 */
export class SavedState<State> {
  /** Inputs that wait for the commit to share a row. Nearly all are sample blocks. */
  private unwritten: string[] = [];

  constructor(
    private readonly commits: GroupCommit,
    private readonly machine: string,
  ) {}

  /** Whether the journal has entries that do not say what was published. */
  get lacksOutputs(): boolean {
    const sql = 'SELECT id FROM journal WHERE machine = ? AND published IS NULL LIMIT 1';
    return this.commits.database.get(sql, this.machine) !== undefined;
  }

  readSnapshot(): Snapshot<State> | undefined {
    const sql = 'SELECT content FROM snapshot WHERE machine = ?';
    const row = this.commits.database.get<{ content: Buffer }>(sql, this.machine);
    if (!row) return undefined;
    const body = row.content.subarray(CHECKSUM_BYTES);
    if (!body.length || crc32(body) !== row.content.readUInt32BE()) throw new Error('its checksum is wrong');
    // The copy gives each typed array a buffer of its own.
    return structuredClone(deserialize(body)) as Snapshot<State>;
  }

  readJournal(): JournalEntry[] {
    this.writeRow([]);
    const sql = 'SELECT input, published FROM journal WHERE machine = ? ORDER BY id';
    return this.commits.database.all<{ input: string; published: string | null }>(sql, this.machine).flatMap((row) => {
      const published = row.published === null ? undefined : (JSON.parse(row.published) as Envelope[]);
      return row.input.split('\n').map((line, i, lines) => ({
        input: JSON.parse(line) as RuleInput,
        published: published && i < lines.length - 1 ? [] : published,
      }));
    });
  }

  /** `input` is JSON on one line, written out before the rules could change it. */
  append(input: string, published: readonly Envelope[]): void {
    this.unwritten.push(input);
    if (published.length) this.writeRow(published);
    else if (this.unwritten.length === 1) this.commits.writeLast(() => this.writeRow([]));
  }

  replaceWith(snapshot: Snapshot<State>): void {
    this.commits.write('REPLACE INTO snapshot (machine, content) VALUES (?, ?)', this.machine, checksummed(snapshot));
    this.commits.write('DELETE FROM journal WHERE machine = ?', this.machine);
    this.unwritten = [];
  }

  private writeRow(published: readonly Envelope[]): void {
    if (!this.unwritten.length) return;
    const sql = 'INSERT INTO journal (machine, input, published) VALUES (?, ?, ?)';
    this.commits.write(sql, this.machine, this.unwritten.join('\n'), JSON.stringify(published));
    this.unwritten = [];
  }
}
