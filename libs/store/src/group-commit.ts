import type { Database, SqlValue } from './database';

/** SQLite would otherwise fold its log back inside some later commit, while a machine waits for that commit. */
const CHECKPOINT_EVERY_COMMITS = 32;

/**
 * Gathers writes into one transaction, so that many messages share a disk flush.
 *
 * A failed commit is thrown from the timer and ends the thread. That is the safe state: memory is ahead of the disk,
 * nothing in the group was acknowledged or published, and the restarted service goes on from what the disk holds.
 */
export class GroupCommit {
  private open = false;
  private commitsSinceCheckpoint = 0;
  private waiting: (() => void)[] = [];
  private readonly lastWrites: (() => void)[] = [];
  private timer?: NodeJS.Timeout;
  private immediate?: NodeJS.Immediate;

  /** A write is on disk at most `delayMs` after it was made. */
  constructor(
    readonly database: Database,
    private readonly delayMs = 20,
  ) {}

  /** Runs a statement inside the group's transaction. */
  write(sql: string, ...values: SqlValue[]): { changes: number; lastInsertRowid: number | bigint } {
    this.begin();
    return this.database.run(sql, ...values);
  }

  /** Has `write` called just before the group's commit, for what is cheaper to write all at once. */
  writeLast(write: () => void): void {
    this.begin();
    this.lastWrites.push(write);
  }

  /** Calls back when everything written so far is on disk. */
  afterCommit(callback: () => void): void {
    if (this.open) this.waiting.push(callback);
    else callback();
  }

  /** Commits as soon as the messages that have already arrived are handled. */
  hurry(): void {
    if (this.open) this.immediate ??= setImmediate(() => this.commitInPassing());
  }

  /** Resolves, soon, when everything written so far is on disk. */
  committed(): Promise<void> {
    this.hurry();
    return new Promise((done) => this.afterCommit(done));
  }

  commit(): void {
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
    this.timer = this.immediate = undefined;
    if (!this.open) return;
    for (const write of this.lastWrites.splice(0)) write();
    this.database.exec('COMMIT');
    this.open = false;
    const waiting = this.waiting;
    this.waiting = [];
    for (const callback of waiting) callback();
  }

  private begin(): void {
    if (this.open) return;
    this.database.exec('BEGIN IMMEDIATE');
    this.open = true;
    this.timer = setTimeout(() => this.commitInPassing(), this.delayMs);
  }

  private commitInPassing(): void {
    this.commit();
    if (++this.commitsSinceCheckpoint < CHECKPOINT_EVERY_COMMITS) return;
    // By then, what waited for the commit has been written to its socket, and no answer to it has begun the next group.
    queueMicrotask(() => {
      if (this.open) return;
      this.commitsSinceCheckpoint = 0;
      this.database.checkpoint();
    });
  }
}
