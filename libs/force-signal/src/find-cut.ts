import { extent } from '@holdsize/figures';
import { MOST_BINS, type Trace } from './trace';

/** From and to, ms. */
export type Span = [number, number];

/** Where a signal is in steady cut and where it is in air. */
interface CutSpans {
  cut: Span[];
  air: Span[];
}

/** A level under this share of the cutting force is air. */
export const AIR_SHARE = 0.25;
/** A zero may lie this far toward the cutting force, if the signal both begins and ends on it. */
const SHIFTED_ZERO_SHARE = 0.6;
/** Entry and exit last until the force is this near to the pass's own. */
const STEADY_SHARE = 0.95;

const ALWAYS: Span = [-Infinity, Infinity];

/** How far a reading is from no force. An amplifier may have kept its last zero, or have been reset. */
export const offZero = (forceN: number, zeroN: number): number => Math.min(Math.abs(forceN), Math.abs(forceN - zeroN));

export function sizesOffZero(forcesN: readonly number[], zeroN: number): number[] {
  const sizes: number[] = [];
  for (let i = 0; i < forcesN.length; i++) sizes.push(offZero(forcesN[i], zeroN));
  return sizes;
}

/** Where `weightedQuantile` reorders its bins. A trace has no more than this. */
const pool = { values: new Float64Array(MOST_BINS), weights: new Float64Array(MOST_BINS) };

/** The value that `share` of the weight of these bins lies under. */
export function weightedQuantile(
  bins: readonly number[],
  allValues: readonly number[],
  allWeights: readonly number[],
  share = 0.5,
): number {
  let count = bins.length;
  const values = count > MOST_BINS ? new Float64Array(count) : pool.values;
  const weights = count > MOST_BINS ? new Float64Array(count) : pool.weights;
  let left = 0;
  for (let i = 0; i < count; i++) {
    values[i] = allValues[bins[i]];
    left += weights[i] = allWeights[bins[i]];
  }
  left *= share;
  // A selection and not a sort, since a control waits for its answer while a call is measured.
  while (count) {
    const pivot = values[count >> 1];
    let under = 0;
    let at = 0;
    let hasLower = false;
    let hasHigher = false;
    for (let i = 0; i < count; i++) {
      if (values[i] < pivot) {
        hasLower = true;
        under += weights[i];
      } else if (values[i] > pivot) hasHigher = true;
      else at += weights[i];
    }
    const isLower = hasLower && left <= under;
    if (!isLower && !(hasHigher && left > under + at)) return pivot;
    if (!isLower) left = left - under - at;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (!(isLower ? values[i] < pivot : values[i] > pivot)) continue;
      values[kept] = values[i];
      weights[kept++] = weights[i];
    }
    count = kept;
  }
  return NaN;
}

/**
 * The bins from the smallest size to the largest, to twelve digits. Each size and its bin make one whole number, since
 * those sort several times faster than with a function to compare them.
 */
export function risingOrder(sizes: readonly number[]): number[] {
  const count = sizes.length;
  const most = extent(sizes)[1] || 1;
  const keys = new Float64Array(count);
  for (let i = 0; i < count; i++) keys[i] = Math.floor((sizes[i] / most) * 2 ** 40) * count + i;
  keys.sort();
  const order: number[] = [];
  for (let i = 0; i < count; i++) order.push((keys[i] % count) | 0);
  return order;
}

/** The level that best parts the bins in two (Otsu's method). */
function splitLevel(sizes: readonly number[], ms: readonly number[]): number {
  // Hours of air must not outweigh seconds of cut, so a bin's weight grows slowly with its length.
  const weights: number[] = [];
  let allWeight = 0;
  let allSum = 0;
  for (let i = 0; i < ms.length; i++) {
    weights.push(Math.sqrt(ms[i]));
    allWeight += weights[i];
    allSum += sizes[i] * weights[i];
  }
  const order = risingOrder(sizes);
  let weight = 0;
  let sum = 0;
  let best = 0;
  let level = Infinity;
  for (let k = 0; k + 1 < order.length; k++) {
    weight += weights[order[k]];
    sum += weights[order[k]] * sizes[order[k]];
    const low = sum / weight;
    const high = (allSum - sum) / (allWeight - weight);
    const between = weight * (allWeight - weight) * (high - low) ** 2;
    if (!(between > best)) continue;
    best = between;
    level = (low + high) / 2;
  }
  return level;
}

/** As `flat`, which is several times slower. */
export const joined = (runs: readonly number[][]): number[] => ([] as number[]).concat(...runs);

export function runsOf(count: number, holds: (i: number) => boolean): number[][] {
  const runs: number[][] = [];
  let run: number[] | undefined;
  for (let i = 0; i < count; i++) {
    if (!holds(i)) run = undefined;
    else if (run) run.push(i);
    else runs.push((run = [i]));
  }
  return runs;
}

/** Finds the passes in a trace that is in order of time. One with no air in it is all cut. */
export function findCut({ ts, ms, forceN }: Trace, lastZeroN: number): CutSpans {
  const sizes = sizesOffZero(forceN, lastZeroN);
  const bins = [...sizes.keys()];
  let split = splitLevel(sizes, ms);
  // Beside one very heavy pass, the others are not air: the signal's ends lie lower still.
  const endN = Math.max(sizes[0], sizes[sizes.length - 1]);
  const under = bins.filter((i) => sizes[i] < split);
  const underN = under.length ? weightedQuantile(under, sizes, ms, 0.6) : 0;
  if (underN > split / 4 && endN < underN / 4) split = (endN + underN) / 2;
  const [lowBins, highBins] = [bins.filter((i) => sizes[i] < split), bins.filter((i) => sizes[i] >= split)];
  if (!lowBins.length || !highBins.length) return { cut: [ALWAYS], air: [] };
  const [low, high] = [weightedQuantile(lowBins, sizes, ms), weightedQuantile(highBins, sizes, ms)];
  const endsLow = sizes[0] < split && sizes[sizes.length - 1] < split;
  if (low > high * (endsLow ? SHIFTED_ZERO_SHARE : AIR_SHARE)) return { cut: [ALWAYS], air: [] };

  const spanOf = (first: number, last: number): Span => [ts[first] - ms[first] / 2, ts[last] + ms[last] / 2];
  const cut = runsOf(sizes.length, (i) => sizes[i] >= split).map((run) => {
    const steady = low + STEADY_SHARE * (weightedQuantile(run, sizes, ms) - low);
    const inner = run.filter((i) => sizes[i] >= steady);
    return spanOf(inner[0] ?? run[0], inner.at(-1) ?? run[0]);
  });
  const air = runsOf(sizes.length, (i) => sizes[i] < low + (AIR_SHARE / 2) * (high - low));
  return { cut, air: air.map((run) => spanOf(run[0], run[run.length - 1])) };
}

/** One channel's mean over the cut, less a zero that runs straight from the air before each pass to the air after it. */
export function meanInCut(
  { ts, ms, forceN }: Trace,
  { cut, air }: CutSpans,
): { forceN: number; cutMs: number; zeroN?: number } | undefined {
  const binsIn = ([from, to]: Span): number[] => {
    const bins: number[] = [];
    for (let i = 0; i < ts.length; i++) if (ts[i] >= from && ts[i] <= to) bins.push(i);
    return bins;
  };
  const zeros: { ts: number; forceN: number }[] = [];
  for (const span of air) {
    const bins = binsIn(span);
    if (bins.length) zeros.push({ ts: weightedQuantile(bins, ts, ms), forceN: weightedQuantile(bins, forceN, ms) });
  }
  let sum = 0;
  let cutMs = 0;
  // The passes are in order of time, so the next zero only ever moves on.
  let next = 0;
  for (const span of cut) {
    for (const i of binsIn(span)) {
      while (next < zeros.length && zeros[next].ts <= ts[i]) next++;
      let zeroN = zeros.length ? zeros[Math.max(0, next - 1)].forceN : 0;
      if (next > 0 && next < zeros.length) {
        const before = zeros[next - 1];
        zeroN += ((zeros[next].forceN - zeroN) * (ts[i] - before.ts)) / (zeros[next].ts - before.ts);
      }
      sum += ms[i] * (forceN[i] - zeroN);
      cutMs += ms[i];
    }
  }
  return cutMs > 0 ? { forceN: sum / cutMs, cutMs, zeroN: zeros.at(-1)?.forceN } : undefined;
}
