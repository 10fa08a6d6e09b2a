import { type SamplesMessage, WHOLE_MACHINE } from '@holdsize/contract';
import { summarise } from '../points/summarise';
import { LineBuffer, type Stamp, stampOf } from './line-buffer';
import { fieldKey, NS_PER_MS, tagText } from './line-protocol';

/** About 5,000 three-axis samples. InfluxDB gains nothing from more at once. */
export const BATCH_BYTES = 512 * 1024;
/** Above the longest line that the limits on names and channels allow. */
const LINE_BYTES = 64 * 1024;
/** Tools are configured, but a sensor may make up channel names without end. */
const MOST_CHANNELS = 256;

const [SPACE, COMMA, NEWLINE] = Buffer.from(' ,\n');
const [MIN, MAX, COUNT] = [',min=', ',max=', ',count='].map(stampOf);

/** The text that is the same in each of a tool's lines. */
class ToolStamps {
  readonly series: Stamp;
  private readonly tags: string;
  private readonly channels = new Map<string, { key: Stamp; summary: Stamp }>();

  constructor(machine: string, tool: string) {
    this.tags = `machine=${tagText(machine)},tool=${tagText(tool)}`;
    this.series = stampOf(`sensor,${this.tags}`);
  }

  of(channel: string): { key: Stamp; summary: Stamp } {
    let stamps = this.channels.get(channel);
    if (!stamps) {
      if (this.channels.size >= MOST_CHANNELS) this.channels.clear();
      const summary = stampOf(`sensor_summary,channel=${tagText(channel)},${this.tags} mean=`);
      this.channels.set(channel, (stamps = { key: stampOf(`${fieldKey(channel)}=`), summary }));
    }
    return stamps;
  }
}

/** Turns sample blocks into line protocol, and hands it on whenever a batch is full. */
export class SampleLines {
  private readonly out = new LineBuffer(BATCH_BYTES + LINE_BYTES);
  private readonly tools = new Map<string, ToolStamps>();

  constructor(private readonly onFull: () => void) {}

  get isEmpty(): boolean {
    return this.out.length === 0;
  }

  take(): Buffer {
    return this.out.take();
  }

  recycle(lines: Buffer): void {
    this.out.recycle(lines);
  }

  add(machine: string, block: SamplesMessage): void {
    const { tool = WHOLE_MACHINE } = block;
    const key = `${machine}/${tool}`;
    let stamps = this.tools.get(key);
    if (!stamps) this.tools.set(key, (stamps = new ToolStamps(machine, tool)));
    this.addSamples(stamps, block);
    const { out } = this;
    for (const { ts, channel, mean, min, max, count } of summarise(block)) {
      if (out.length >= BATCH_BYTES) this.onFull();
      out.stamp(stamps.of(channel).summary);
      out.number(mean);
      out.stamp(MIN);
      out.number(min);
      out.stamp(MAX);
      out.number(max);
      out.stamp(COUNT);
      out.number(count);
      this.endLine(Math.floor(ts), ts % 1);
    }
  }

  private addSamples(stamps: ToolStamps, { ts, periodMs, channels }: SamplesMessage): void {
    const { out } = this;
    const keys = Object.keys(channels).map((channel) => stamps.of(channel).key);
    const columns = Object.values(channels);
    const count = Math.max(...columns.map(({ length }) => length));
    const startMs = Math.floor(ts);
    const startFraction = ts % 1;
    for (let i = 0; i < count; i++) {
      if (out.length >= BATCH_BYTES) this.onFull();
      out.stamp(stamps.series);
      let separator = SPACE;
      for (let c = 0; c < columns.length; c++) {
        const values = columns[c];
        if (i >= values.length) continue;
        out.byte(separator);
        out.stamp(keys[c]);
        out.number(values[i]);
        separator = COMMA;
      }
      this.endLine(startMs, startFraction + i * periodMs);
    }
  }

  /** The start and the time since are kept apart, as their sum in a double is no finer than 244 ns. */
  private endLine(startMs: number, sinceMs: number): void {
    let wholeMs = Math.floor(sinceMs);
    let ns = ((sinceMs - wholeMs) * NS_PER_MS + 0.5) | 0;
    if (ns === NS_PER_MS) {
      wholeMs++;
      ns = 0;
    }
    this.out.byte(SPACE);
    this.out.time(startMs + wholeMs, ns);
    this.out.byte(NEWLINE);
  }
}
