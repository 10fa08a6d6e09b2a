import { clamp, extent, leastBy, mean, median } from '@holdsize/figures';
import { bestMoveUm } from '../estimate';
import type { Entry, Level, Trail } from './memory';

/** Half of each feature's tolerance. */
export type Halves = Readonly<Record<string, number>>;
export type Levels = Record<string, Level>;

/** A plain compensator's gain, and the others that take its place when they have lately missed by a tenth less. */
const USUAL_GAIN = 0.5;
const OTHER_GAINS = [0.2, 0.85];
const CLEARLY_BETTER = 0.9;
/** A reading is far when it misses by this many usual misses, and by this share of the half tolerance. */
const FAR = { misses: 4, share: 0.6 };
/** Until the next reading, a far one moves the level by no more than this share, which cannot scrap a part if it is false. */
const FAR_MOVE_SHARE = 0.7;
const RECENT_READINGS = 4;
const KEPT_FIRSTS = 3;
export const KEPT_ENTRIES = 64;

export function newLevel(moveUm: number, halfUm: number, no = 0): Level {
  return {
    moveUm,
    latestUm: moveUm,
    latestNo: no,
    missUm: halfUm / 5,
    recentUm: [],
    firstsUm: [],
    edgeReadings: KEPT_FIRSTS,
  };
}

/** The needs of the last few parts, but for those that lie far off. */
export const usualNeedsUm = ({ recentUm, moveUm, beforeFarUm = moveUm, missUm }: Level): number[] =>
  recentUm.filter((um) => Math.abs(um - beforeFarUm) <= FAR.misses * missUm);

/** Takes one gauged part into a level, and returns its miss. */
function smooth(level: Level, needUm: number, gain: number, halfUm: number): number {
  if (level.isBlind) level.moveUm = clamp(needUm, ...(level.takeBack ?? [needUm, needUm]));
  level.isBlind = false;
  const { beforeFarUm, beforeEditUm, latestUm } = level;
  const farUm = Math.max(FAR.misses * level.missUm, FAR.share * halfUm);
  const isNearer = (aUm: number, bUm: number): boolean => Math.abs(needUm - aUm) < Math.abs(needUm - bUm);
  level.beforeFarUm = level.beforeEditUm = level.since = level.takeBack = undefined;
  const isBorneOut = beforeFarUm !== undefined && isNearer(latestUm, beforeFarUm);
  level.isStep = isBorneOut;
  if (beforeFarUm !== undefined) level.moveUm = beforeFarUm + (isBorneOut ? gain * (latestUm - beforeFarUm) : 0);
  if (beforeEditUm !== undefined && Math.abs(needUm - level.moveUm) > farUm && isNearer(beforeEditUm, level.moveUm)) {
    level.moveUm = beforeEditUm;
  }
  const missUm = needUm - level.moveUm;
  // One that lies among the latest readings is no surprise, however far behind the level is.
  const isLikeRecent = level.recentUm.some((um) => Math.abs(needUm - um) < farUm / 2);
  if (Math.abs(missUm) > farUm && !isLikeRecent) level.beforeFarUm = level.moveUm;
  level.recentUm = [...level.recentUm.slice(-RECENT_READINGS + 1), needUm];
  const mostUm = level.beforeFarUm === undefined ? Infinity : FAR_MOVE_SHARE * halfUm;
  level.moveUm += clamp(gain * missUm, -mostUm, mostUm);
  level.latestUm = needUm;
  const countedUm = Math.min(Math.abs(missUm), farUm);
  level.missUm = Math.sqrt(level.missUm ** 2 + 0.12 * (countedUm ** 2 - level.missUm ** 2));
  // An edge's first part counts, unless it was far off or its second shows that it was: then the third does.
  if (level.edgeReadings === 1 && level.beforeFarUm !== undefined) {
    level.edgeReadings = 0;
    level.firstsUm.pop();
  }
  if (level.edgeReadings === 0 && level.beforeFarUm !== undefined) return countedUm;
  if (level.edgeReadings++ === 0) level.firstsUm = [...level.firstsUm.slice(1 - KEPT_FIRSTS), needUm];
  return countedUm;
}

function shift(level: Level, byUm: number): void {
  level.moveUm += byUm;
  level.latestUm += byUm;
  level.recentUm = level.recentUm.map((um) => um + byUm);
  if (level.beforeFarUm !== undefined) level.beforeFarUm += byUm;
}

/** Features share their edge and their machine, so one that is seldom gauged moves with those that are. */
function takeGauged(levels: Levels, { no, needsUm }: Entry & { is: 'gauged' }, gain: number, halves: Halves): number {
  const changes: { byUm: number; sinceNo: number }[] = [];
  let cost = 0;
  for (const [id, needUm] of Object.entries(needsUm)) {
    if (!(id in halves)) continue;
    const level = levels[id];
    if (!level) {
      levels[id] = { ...newLevel(needUm, halves[id], no), firstsUm: [needUm], edgeReadings: 1 };
      continue;
    }
    const beforeUm = level.moveUm;
    cost += (smooth(level, needUm, gain, halves[id]) / halves[id]) ** 2;
    changes.push({ byUm: level.moveUm - beforeUm, sinceNo: level.latestNo });
    level.latestNo = no;
  }
  for (const level of Object.values(levels)) {
    const newer = changes.filter(({ sinceNo }) => sinceNo >= level.latestNo && level.latestNo < no);
    if (newer.length) shift(level, mean(newer.map(({ byUm }) => byUm)));
  }
  return cost;
}

function takeRestart(levels: Levels, entry: Exclude<Entry, { is: 'gauged' | 'base' }>, halves: Halves): void {
  const known = entry.features.filter((id) => id in levels && id in halves);
  const settledUm = (id: string): number => levels[id].beforeFarUm ?? levels[id].moveUm;
  const centreUm = bestMoveUm(known.map((id) => ({ moveUm: settledUm(id), halfToleranceUm: halves[id] })));
  for (const id of known) {
    const [level, wasUm] = [levels[id], settledUm(id)];
    if (entry.is === 'new-edge') {
      const [fromUm, toUm] = entry.takeBack;
      const shownUm = [wasUm, fromUm, ...usualNeedsUm(level)];
      level.moveUm = level.firstsUm.length ? median(level.firstsUm) : wasUm + toUm - fromUm;
      level.takeBack = extent(shownUm.flatMap((um) => [um, um + toUm - fromUm]));
    } else {
      level.moveUm = wasUm + entry.atUm - centreUm;
      // After an edit beyond the tolerance, what earlier edges needed says nothing of the next.
      if (Math.abs(level.moveUm - wasUm) > halves[id]) level.firstsUm = [];
      level.takeBack = undefined;
    }
    level.isBlind = entry.is === 'new-edge' && !level.firstsUm.length;
    level.beforeEditUm = entry.is === 'edit' ? wasUm : undefined;
    level.since = entry.is === 'new-edge' || entry.is === 'set-up' ? entry.is : undefined;
    level.beforeFarUm = undefined;
    level.latestUm = level.moveUm;
    level.recentUm = [];
    level.isStep = false;
    if (entry.is === 'touch-off' || entry.is === 'set-up') level.firstsUm = [];
    if (entry.is === 'touch-off' || entry.is === 'new-edge') level.edgeReadings = 0;
  }
}

function take(levels: Levels, entry: Entry, gain: number, halves: Halves): number {
  if (entry.is === 'gauged') return takeGauged(levels, entry, gain, halves);
  if (entry.is !== 'base') takeRestart(levels, entry, halves);
  else {
    for (const level of Object.values(levels)) {
      shift(level, -entry.byUm);
      level.firstsUm = level.firstsUm.map((um) => um - entry.byUm);
      level.takeBack = level.beforeEditUm = undefined;
    }
  }
  return 0;
}

function run({ before, entries }: Trail, gain: number, halves: Halves): { levels: Levels; cost: number } {
  const levels: Levels = {};
  for (const [id, level] of Object.entries(before)) levels[id] = { ...level, firstsUm: [...level.firstsUm] };
  const cost = entries.reduce((sum, entry) => 0.96 * sum + take(levels, entry, gain, halves), 0);
  return { levels, cost: gain === USUAL_GAIN ? CLEARLY_BETTER * cost - 0.1 : cost };
}

/** A part asks for the levels several times, and they change only with the trail. */
const worked = new WeakMap<Trail, { from: string; levels: Levels }>();

/** An exponential smoothing of what the gauged parts needed: what a plain compensator would do. */
export function levelsOf(trail: Trail, halves: Halves, gain?: number): Levels {
  const from = `${trail.revision} ${gain} ${Object.entries(halves).join()}`;
  const known = worked.get(trail);
  if (known?.from === from) return known.levels;
  const runs = (gain === undefined ? [USUAL_GAIN, ...OTHER_GAINS] : [gain]).map((each) => run(trail, each, halves));
  const { levels } = leastBy(runs, ({ cost }) => cost) ?? runs[0];
  worked.set(trail, { from, levels });
  return levels;
}

/** Puts an entry in its place in the order of cutting. The oldest are smoothed for good. */
export function enter(trail: Trail, entry: Entry, halves: Halves): void {
  const { entries } = trail;
  trail.revision++;
  const isAfter = ({ is, no }: Entry): boolean => no > entry.no || (no === entry.no && is === 'gauged');
  entries.splice(entries.findLastIndex((other) => !isAfter(other)) + 1, 0, entry);
  if (entries.length > KEPT_ENTRIES) take(trail.before, entries.splice(0, 1)[0], USUAL_GAIN, halves);
}
