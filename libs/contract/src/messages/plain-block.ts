import { LATEST_TS } from '../fields';
import { LIMITS } from '../limits';
import { RESERVED_CHANNELS, type SamplesMessage } from './inputs';

const PLAIN_NAME = new RegExp(`^[\\w.-]{1,${LIMITS.nameLength}}$`);
const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN = 0x7b;
const CLOSE = 0x7d;
/** Up to 15 digits and their power of ten are exact doubles, so one division rounds as JSON.parse does (Clinger, 1990). */
const MOST_DIGITS = 15;

/** Where the numbers of a list are gathered, so that each list is allocated once and at its size. */
const numbers: number[] = [NaN];

/** Names that have passed, by a digest of their bytes. Blocks repeat the same few. */
const known = new Array<string | undefined>(256).fill(undefined);

/** Reads JSON's tokens from bytes. What is not plain gives NaN, undefined or false. */
class Scanner {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.peek() === undefined;
  }

  takes(mark: number): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  name(): string | undefined {
    if (!this.takes(QUOTE)) return undefined;
    const { bytes, at: from } = this;
    let at = from;
    let digest = 0;
    for (; bytes[at] !== QUOTE; at++) {
      if (at - from > LIMITS.nameLength) return undefined;
      digest = (31 * digest + bytes[at]) & (known.length - 1);
    }
    this.at = at + 1;
    return this.spells(known[digest], from, at) ? known[digest] : this.newName(digest, from, at);
  }

  key(): string | undefined {
    const key = this.name();
    return this.takes(COLON) ? key : undefined;
  }

  number(): number {
    return this.gather(1) ? numbers[0] : NaN;
  }

  list(most: number): number[] | undefined {
    const count = this.takes(OPEN_LIST) ? this.gather(most) : 0;
    return count && this.takes(CLOSE_LIST) ? numbers.slice(0, count) : undefined;
  }

  /** Reads up to `most` numbers with commas between, and counts them. A call for each would put each on the heap. */
  private gather(most: number): number {
    const { bytes } = this;
    for (let count = 0; ;) {
      const sign = this.takes(MINUS) ? -1 : 1;
      const from = this.at;
      let at = from;
      let digits = 0;
      let scale = 1;
      let byte = bytes[at];
      for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = 10 * digits + (byte - ZERO);
      if (at === from || (bytes[from] === ZERO && at > from + 1)) return 0;
      if (byte === POINT) {
        for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at], scale *= 10)
          digits = 10 * digits + (byte - ZERO);
        if (scale === 1) return 0;
      }
      if (at - from > MOST_DIGITS) return 0;
      this.at = at;
      numbers[count++] = (sign * digits) / scale;
      if (count === most || !this.takes(COMMA)) return count;
    }
  }

  private spells(name: string | undefined, from: number, to: number): boolean {
    if (name?.length !== to - from) return false;
    for (let i = 0; i < name.length; i++) if (name.charCodeAt(i) !== this.bytes[from + i]) return false;
    return true;
  }

  private newName(digest: number, from: number, to: number): string | undefined {
    const name = String.fromCharCode(...this.bytes.subarray(from, to));
    return PLAIN_NAME.test(name) && !(name in Object.prototype) ? (known[digest] = name) : undefined;
  }

  private peek(): number | undefined {
    for (; this.at < this.bytes.length; this.at++) {
      const byte = this.bytes[this.at];
      if (byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09) return byte;
    }
    return undefined;
  }
}

function readChannels(scanner: Scanner): SamplesMessage['channels'] | undefined {
  const channels: SamplesMessage['channels'] = {};
  let count = 0;
  if (!scanner.takes(OPEN)) return undefined;
  do {
    const channel = scanner.key();
    if (!channel || RESERVED_CHANNELS.includes(channel) || ++count > LIMITS.channels) return undefined;
    const samples = scanner.list(LIMITS.samplesPerChannel);
    if (!samples) return undefined;
    channels[channel] = samples;
  } while (scanner.takes(COMMA));
  return scanner.takes(CLOSE) ? channels : undefined;
}

/**
 * The fast path for sample blocks, which are nearly all of the traffic: one pass over the bytes, with no text in
 * between. It gives what JSON.parse and the schema would, or undefined, and then they decide.
 */
export function readPlainBlock(payload: Uint8Array): SamplesMessage | undefined {
  const scanner = new Scanner(payload);
  let ts = NaN;
  let periodMs = NaN;
  let tool: string | undefined;
  let channels: SamplesMessage['channels'] | undefined;
  if (!scanner.takes(OPEN)) return undefined;
  do {
    const key = scanner.key();
    let isRead: unknown;
    if (key === 'ts') isRead = (ts = scanner.number()) >= 0;
    else if (key === 'periodMs') isRead = (periodMs = scanner.number()) > 0;
    else if (key === 'tool') isRead = tool = scanner.name();
    else if (key === 'channels') isRead = channels = readChannels(scanner);
    if (!isRead) return undefined;
  } while (scanner.takes(COMMA));
  const isWhole = scanner.takes(CLOSE) && scanner.isAtEnd && ts <= LATEST_TS && periodMs <= 86_400_000;
  return isWhole && tool && channels ? { ts, tool, periodMs, channels } : undefined;
}
