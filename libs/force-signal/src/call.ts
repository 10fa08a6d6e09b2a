import { extent } from '@holdsize/figures';
import { joined, runsOf, sizesOffZero, type Span, weightedQuantile } from './find-cut';
import type { Trace } from './trace';

/** What one channel did during one tool call. Levels are above idle, in N or in percent of load. */
export interface Call {
  /** What the level was expected to be proportional to, if the caller knew. */
  load?: number;
  /** The middle level of the cut, the level of its heavy stretches, of its lightest pass, and of its last third. */
  level: number;
  heavyLevel: number;
  lightLevel: number;
  endLevel: number;
  /** The largest sudden rise within a pass, as a ratio. */
  step: number;
  hasAir: boolean;
  /** The whole call came as one value. */
  isMean: boolean;
  /** Left out of a call that a watch of version 1 remembered. Times count the signal that was heard, from its start. */
  timing?: Timing;
  /** A call that raised an alarm, and whether a reading or a person has since shown the tool to be whole. */
  doubt?: 'open' | 'lifted';
}

export interface Timing {
  lengthMs: number;
  /** With the blocks that were lost. */
  spanMs: number;
  cutMs: number;
  periodMs: number;
  /** The last ones. */
  passes: Span[];
}

export interface Sensing {
  isLoad: boolean;
  periodMs: number;
  /** Of a force sensor. */
  zeroN: number;
  /** The level that parted cut from air in the usual call, and whether that call has any air. */
  usual?: { threshold: number; hasAir: boolean };
}

const KEPT_PASSES = 48;
/** A shorter gap is a slot in the part, and a shorter peak is a chip or interference. */
export const LEAST_GAP_MS = 250;
const LEAST_PASS_MS = 120;
const LEAST_FORCE_N = 2;
/** A force sensor's zero wanders by this share of the cutting force. */
const ZERO_WANDER = 0.04;

export const thresholdOf = ({ level, lightLevel }: Pick<Call, 'level' | 'lightLevel'>): number =>
  Math.min(level / 3, 0.45 * lightLevel);

function msOf(bins: readonly number[], ms: readonly number[]): number {
  let allMs = 0;
  for (const i of bins) allMs += ms[i];
  return allMs;
}

function meanOver(bins: readonly number[], values: readonly number[], ms: readonly number[]): number {
  const allMs = msOf(bins, ms);
  let mean = 0;
  for (const i of bins) mean += (values[i] * ms[i]) / allMs;
  return mean;
}

/** Scatter in the low part of a signal, from the smaller 70% of its steps, which leaves out entries and exits. */
function noiseOf(values: readonly number[], low: number, high: number): number {
  const steps: number[] = [];
  const most = low + (high - low) / 4;
  for (let i = 1; i < values.length; i++)
    if (values[i] <= most && values[i - 1] <= most) steps.push(Math.abs(values[i] - values[i - 1]));
  if (steps.length < 6) return 0;
  const small = Float64Array.from(steps)
    .sort()
    .subarray(0, Math.floor(0.7 * steps.length));
  return small.reduce((sum, step) => sum + step, 0) / small.length / 0.67;
}

/** A drive's load in air, and the least that stands out from it. Undefined if the signal never leaves one level. */
function idleOf({ forceN: loads, ms }: Trace, mostFloor = Infinity): { idle: number; floor: number } | undefined {
  // The spindle may stand still before and after the call, which is less than idle.
  const running = [...loads.keys()].slice(Math.max(0, loads.findIndex(Boolean)), loads.findLastIndex(Boolean) + 1);
  const isWhole = loads.filter(Number.isInteger).length > loads.length / 2;
  for (const bins of [running, [...loads.keys()]]) {
    const values = bins.map((i) => loads[i]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const floor = Math.max(isWhole ? 1.2 : 0.3, Math.min(mostFloor, 3 * noiseOf(values, low, high)));
    if (!(high - low > 2 * floor)) continue;
    const lowBins = bins.filter((i) => loads[i] <= low + 1.7 * floor);
    const most = weightedQuantile(lowBins, loads, ms, 0.2) + 0.85 * floor;
    const idle = meanOver(
      lowBins.filter((i) => loads[i] <= most),
      loads,
      ms,
    );
    if (high > 1.5 * idle) return { idle, floor };
  }
  return undefined;
}

/** The bins of each pass: above the threshold, with slots bridged and blips left out. */
function passesOver(threshold: number, sizes: readonly number[], edgesMs: readonly number[]): number[][] {
  const passes: number[][] = [];
  for (const run of runsOf(sizes.length, (i) => sizes[i] > threshold)) {
    const last = passes.at(-1);
    if (last && edgesMs[run[0]] - edgesMs[last[last.length - 1] + 1] < LEAST_GAP_MS) last.push(...run);
    else passes.push(run);
  }
  const leastMs = Math.min(LEAST_PASS_MS, edgesMs[sizes.length] / 2);
  return passes.filter((bins) => edgesMs[bins[bins.length - 1] + 1] - edgesMs[bins[0]] >= leastMs);
}

function sizesOf(trace: Trace, { isLoad, zeroN, usual }: Sensing): { sizes: number[]; floor: number } {
  const air = isLoad && usual?.hasAir !== false ? idleOf(trace, usual?.threshold) : undefined;
  if (air) return { sizes: trace.forceN.map((load) => load - air.idle), floor: air.floor };
  // A load that stays level where it usually rises and falls is all idle.
  if (isLoad) return { sizes: trace.forceN.map((load) => (usual?.hasAir ? 0 : Math.abs(load))), floor: 0 };
  const sizes = sizesOffZero(trace.forceN, zeroN);
  const [, high] = extent(sizes);
  const least = sizes.length > 1 ? LEAST_FORCE_N : 0;
  return { sizes, floor: Math.min(high / 3, Math.max(ZERO_WANDER * high, 4 * noiseOf(sizes, 0, high))) + least };
}

/** Measures a call from its trace, which is in order of time. `mean` is the level, finer than a meter's whole percent. */
export function measureCall(trace: Trace, sensing: Sensing): { call: Call; mean: number } {
  const { ms } = trace;
  const { sizes, floor } = sizesOf(trace, sensing);
  const edgesMs = [0];
  for (const each of ms) edgesMs.push(edgesMs[edgesMs.length - 1] + each);
  const at = (bins: number[], share: number): number => (bins.length ? weightedQuantile(bins, sizes, ms, share) : 0);
  const spanOf = (bins: number[]): Span => [edgesMs[bins[0]], edgesMs[bins[bins.length - 1] + 1]];
  const lengthOf = ([from, to]: Span): number => to - from;

  const felt = passesOver(floor, sizes, edgesMs);
  const feltBins = joined(felt);
  const feltMs = msOf(feltBins, ms);
  const heavyShare = sensing.isLoad ? 0.85 : Math.max(0.85, 1 - 1500 / feltMs);
  const level = at(feltBins, 0.5);
  const heavyLevel = at(feltBins, heavyShare);
  const lasting = felt.filter((bins) => lengthOf(spanOf(bins)) >= Math.max(500, 2 * sensing.periodMs));
  // Acceleration may fill most of a short call's time above idle.
  const passLevels = lasting.map((bins) => (felt.length > 1 ? at(bins, 0.5) : level));
  const lightLevel = Math.min(sensing.isLoad ? at(feltBins, 0.25) : level, ...passLevels);
  // A call that is light throughout had less stock or a sharper edge.
  const own = sensing.usual ? Math.min(sensing.usual.threshold, heavyLevel / 3) : thresholdOf({ level, lightLevel });
  const passes = passesOver(Math.max(floor, own), sizes, edgesMs);

  const bins = joined(passes);
  const lengthMs = edgesMs[ms.length];
  const cutMs = passes.reduce((sum, pass) => sum + lengthOf(spanOf(pass)), 0);
  const spanMs = trace.ts[ms.length - 1] - trace.ts[0];
  let leftMs = cutMs / 3;
  const lastThird = bins.slice(
    Math.max(
      0,
      bins.findLastIndex((i) => (leftMs -= ms[i]) <= 0),
    ),
  );
  const steady = feltBins.filter((i) => sizes[i] >= level / 3 && sizes[i] <= 2 * level);
  return {
    mean: meanOver(steady, sizes, ms),
    call: {
      level,
      heavyLevel,
      lightLevel,
      endLevel: at(lastThird, 0.35),
      step: 1,
      hasAir: lengthMs - cutMs >= LEAST_GAP_MS,
      isMean: ms.length === 1,
      timing: { lengthMs, spanMs, cutMs, periodMs: sensing.periodMs, passes: passes.slice(-KEPT_PASSES).map(spanOf) },
    },
  };
}
