import { type SamplesMessage, WHOLE_MACHINE } from '@holdsize/contract';
import type { Row } from '../tables';

/**
 * Sums up each channel of a block, for each second of the clock that the block touches. A summary depends on its
 * block alone, so a repeated block, or one that another ingester took, can never be counted twice.
 */
export function summarise({ ts, tool = WHOLE_MACHINE, periodMs, channels }: SamplesMessage): Row<'sensor_summary'>[] {
  const summaries: Row<'sensor_summary'>[] = [];
  for (const channel in channels) {
    const values = channels[channel];
    for (let from = 0, to: number; from < values.length; from = to) {
      const firstTs = ts + from * periodMs;
      const nextSecond = (Math.floor(firstTs / 1000) + 1) * 1000;
      to = Math.min(values.length, Math.max(from + 1, Math.ceil((nextSecond - ts) / periodMs)));
      const count = to - from;
      let mean = 0;
      let min = Infinity;
      let max = -Infinity;
      for (let i = from; i < to; i++) {
        const value = values[i];
        // Divided first, since a sum of finite numbers can overflow.
        mean += value / count;
        if (value < min) min = value;
        if (value > max) max = value;
      }
      summaries.push({ ts: firstTs, tool, channel, mean: Math.min(max, Math.max(min, mean)), min, max, count });
    }
  }
  return summaries;
}
