import { mean, median } from '@holdsize/figures';
import { LEAST_GAP_MS } from './call';
import { AIR_SHARE } from './find-cut';
import { COLD_STEP, type UsualCall } from './usual-call';

/** Follows one force channel through one call, for the signs of a break that need not wait for its end. */
export interface JumpWatch {
  /** The samples being averaged into the next bin. */
  bin: { sumN: number; ms: number };
  /** The latest bins of steady cut. */
  before: number[];
  /** The bins since the force rose above `fromN`. */
  rise?: { fromN: number; since: number[] };
  /** The largest sudden rise so far, as a ratio. */
  step: number;
  /** Once the force has rested near zero, a later level is a cut and not the sensor's zero. */
  airMs: number;
}

export interface Jump {
  fromN: number;
  toN: number;
}

const BIN_MS = 45;
const STEADY_MS = 800;
/** A hard spot or a chip has passed by then, and a slot is over. */
const VERDICT_MS = 600;
const RISE = 1.25;
/** No hard spot does this, so half the wait is enough. */
const PLAIN_STEP = 2.5;
/** With no earlier call to go by, a force under this may be the sensor's zero. */
export const COLD_AIR_N = 30;

export const newJumpWatch = (): JumpWatch => ({ bin: { sumN: 0, ms: 0 }, before: [], step: 1, airMs: 0 });

/** The upper level of the bins, if they are a steady cut. The upper one, since slots pull the others down. */
function steadyLevel(bins: readonly number[], airN: number): number | undefined {
  const levelN = bins.toSorted((a, b) => a - b)[Math.floor(0.8 * bins.length)];
  const [early, late] = [mean(bins.slice(0, bins.length >> 1)), mean(bins.slice(bins.length >> 1))];
  const isSteady = Math.abs(late - early) < 0.2 * levelN && Math.min(early, late) > 0.4 * levelN;
  return isSteady && levelN > airN ? levelN : undefined;
}

/** The force either stayed up, or peaked and was gone. One that came back to its level met a hard spot. */
function judgeRise(watch: JumpWatch, fromN: number, since: number[], usual?: UsualCall): Jump | undefined {
  const [early, late] = [since.slice(0, since.length >> 1), since.slice(since.length >> 1)];
  const isGone = Math.max(...late.slice(late.length >> 2)) < AIR_SHARE * fromN;
  const toN = isGone ? Math.max(...early) : Math.min(median(early), median(late));
  const step = toN / fromN;
  // An entry, from a zero that is not yet known.
  if (!usual && (watch.airMs < LEAST_GAP_MS || fromN < 2 * COLD_AIR_N) && AIR_SHARE * Math.max(...since) > fromN)
    return undefined;
  watch.step = Math.max(watch.step, step);
  // From a light stretch up to the usual force is no jump.
  if (usual && !isGone && toN < 1.3 * usual.heavyLevel) return undefined;
  return step > (usual?.step ?? COLD_STEP) ? { fromN, toN } : undefined;
}

/** Takes the next sample, as its distance from zero. Returns the jump that it shows, if any. */
export function followForce(watch: JumpWatch, sampleN: number, sampleMs: number, usual?: UsualCall): Jump | undefined {
  const { bin, before } = watch;
  bin.sumN += sampleN * sampleMs;
  if ((bin.ms += sampleMs) < BIN_MS) return undefined;
  const { ms } = bin;
  const forceN = bin.sumN / ms;
  bin.sumN = bin.ms = 0;
  const airN = usual ? AIR_SHARE * usual.heavyLevel : COLD_AIR_N;
  if (forceN < airN) watch.airMs += ms;

  const steadyBins = Math.max(4, Math.round(STEADY_MS / ms));
  if (!watch.rise && before.length >= steadyBins && forceN > airN && forceN > RISE * before[before.length - 2]) {
    // The last bin may hold the start of the rise.
    const fromN = steadyLevel(before.slice(0, -1), airN);
    // Slow samples can miss the air between two passes, which only earlier calls can tell.
    if (fromN && forceN > RISE * fromN && (usual || ms <= 250)) watch.rise = { fromN, since: [] };
  }
  if (before.push(forceN) > steadyBins) before.shift();
  if (!watch.rise) return undefined;
  const { fromN, since } = watch.rise;
  since.push(forceN);
  const isPlain = since.every((each, i) => !i || each > PLAIN_STEP * fromN);
  if (since.length < Math.max(2, Math.round(VERDICT_MS / (isPlain ? 2 : 1) / ms))) return undefined;
  watch.rise = undefined;
  return judgeRise(watch, fromN, since, usual);
}
