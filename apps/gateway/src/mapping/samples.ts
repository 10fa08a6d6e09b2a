import { type Envelope, type InputKind, isMachineTemp } from '@holdsize/contract';
import { type Scaling, unitFault } from '../link/fields';
import { scaled } from '../link/scaling';
import { checked, numberOf } from './found';
import type { Target } from './schema';

const DEFAULT_PERIOD_MS = 1000;
/** A broken sensor shows as the end of its range, such as 3276.7 or −999. */
const MACHINE_TEMP = { least: -50, most: 200, unit: '°C' };
const SPINDLE_LOAD = { least: -1000, most: 1000, unit: '%' };

/** A channel's value in the product's unit. Throws for one that no machine has. */
export function sampleOf(raw: number, entry: Scaling & { channel?: string }): number {
  const { channel = '' } = entry;
  const value = scaled(raw, entry);
  const range = isMachineTemp(channel) ? MACHINE_TEMP : channel === 'spindleLoad' ? SPINDLE_LOAD : undefined;
  // The range says nothing of a value in another quantity's unit, of which the settings' check has warned.
  if (!range || (value >= range.least && value <= range.most) || unitFault(entry)) return value;
  throw new Error(`${value} ${range.unit} cannot be ${channel}: check the sensor, scale and unit`);
}

export function samplesOf(entry: Target, value: unknown, ts: number, isStated: boolean): Envelope<InputKind> {
  const raws: unknown[] = Array.isArray(value) ? value : [value];
  if (raws.length > 1 && !entry.periodMs) throw new Error('it holds a list, so the mapping needs periodMs');
  const { periodMs = DEFAULT_PERIOD_MS, tool, channel = '' } = entry;
  const channels = { [channel]: raws.map((raw) => sampleOf(numberOf(raw), entry)) };
  // A list that has no time of its own ends as it arrives.
  const first = isStated ? ts : Math.round(ts - (raws.length - 1) * periodMs);
  return checked('samples', { ts: first, tool, periodMs, channels });
}
