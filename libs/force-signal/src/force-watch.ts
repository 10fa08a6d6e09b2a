import type { SamplesMessage } from '@holdsize/contract';
import { measureCall } from './call';
import { findCut, meanInCut, offZero } from './find-cut';
import { coldVanishSign, jumpSign, overloadSign, type Sign, untouchedSign, vanishSign } from './judge-call';
import { followForce, newJumpWatch } from './jump';
import { addSample, emptyTrace, traceFrom } from './trace';
import {
  type ChannelWatch,
  CUT_CHANNELS,
  type CutChannel,
  expectCalls,
  type ForceWatch,
  newChannel,
  REMEMBERED_CALLS,
} from './watch-state';

export interface Breakage extends Sign {
  ts: number;
}

/** The mean force of each channel in steady cut, N, with the sensor's sign. Without any, the load above idle, %. */
export type CutForce = Partial<Record<CutChannel, number>>;

type Named = [CutChannel, ChannelWatch];

/** Air from this long before a part's start still serves as its zero. */
const LEAD_IN_MS = 2000;

function strengthOf({ usual, trace: { forceN }, zeroN }: ChannelWatch): number {
  if (usual) return usual.heavyLevel;
  let most = 0;
  for (let i = 0; i < forceN.length; i++) most = Math.max(most, offZero(forceN[i], zeroN));
  return most;
}

/** The channels that have signal, the strongest first. Load counts only where there is no force. */
function heardChannels({ channels }: ForceWatch): { heard: Named[]; strongest: number } {
  const all = [...channels].filter(([, { trace }]) => trace.ts.length);
  const forces = all.filter(([name]) => name !== 'spindleLoad');
  const ranked = (forces.length ? forces : all)
    .map((named) => ({ named, strength: strengthOf(named[1]) }))
    .sort((a, b) => b.strength - a.strength);
  return { heard: ranked.map(({ named }) => named), strongest: ranked[0]?.strength ?? 0 };
}

/** A breakage is told once, however many calls go on showing it. */
function report(watch: ForceWatch, sign: Sign | undefined, ts: number): Breakage | undefined {
  if (!sign) return undefined;
  const isNews = !watch.isReported;
  watch.isBroken = watch.isReported = true;
  return isNews ? { ...sign, ts } : undefined;
}

/** A part starts. `load` is anything that its force should grow with, such as the depth of cut. */
export function beginCut(watch: ForceWatch, ts: number, load?: number): void {
  [watch.load, watch.sawStart, watch.isBroken] = [load, true, false];
  for (const channel of watch.channels.values()) {
    channel.trace = traceFrom(channel.trace, ts - LEAD_IN_MS);
    if ((channel.nextTs ?? ts) <= ts) [channel.jumps, channel.nextTs] = [newJumpWatch(), undefined];
  }
  watch.isUsualStale = true;
}

/** Where each call comes as one mean, that value is the whole call. */
function judgeMeans(watch: ForceWatch): Sign | undefined {
  const { heard, strongest } = heardChannels(watch);
  for (const [name, { usual, trace }] of heard) {
    if (!usual?.isMean || trace.ts.length > 1) continue;
    const level = Math.abs(trace.forceN[0]);
    const isLead = [...watch.channels.values()].every((other) => (other.usual?.heavyLevel ?? 0) <= usual.heavyLevel);
    const sign =
      overloadSign(name, level, usual, strongest) ?? (isLead ? untouchedSign(name, level, usual) : undefined);
    if (sign) return sign;
  }
  return undefined;
}

/** Takes a block of samples. Returns a breakage that need not wait for the call's end. */
export function takeBlock(watch: ForceWatch, block: Omit<SamplesMessage, 'tool'>): Breakage | undefined {
  expectCalls(watch);
  const { ts, periodMs } = block;
  const jumps = [];
  let hasMean = false;
  for (const name of CUT_CHANNELS) {
    const values = block.channels[name];
    if (!values) continue;
    let channel = watch.channels.get(name);
    if (!channel) watch.channels.set(name, (channel = newChannel()));
    const { trace, usual, zeroN } = channel;
    const isLate = ts + values.length * periodMs < (channel.nextTs ?? ts) - periodMs;
    if (!isLate) channel.nextTs = ts + values.length * periodMs;
    channel.periodMs = periodMs;
    hasMean ||= usual?.isMean === true;
    for (let i = 0; i < values.length; i++) {
      addSample(trace, ts + (i + 0.5) * periodMs, periodMs, values[i]);
      // A drive's load jumps at every acceleration.
      if (isLate || name === 'spindleLoad') continue;
      const jump = followForce(channel.jumps, offZero(values[i], zeroN), periodMs, usual);
      if (jump) jumps.push({ name, jump, ts: ts + i * periodMs });
    }
  }
  for (const { name, jump, ts } of jumps.sort((a, b) => b.jump.toN - a.jump.toN)) {
    const sign = jumpSign(name, jump, heardChannels(watch).strongest);
    if (sign) return report(watch, sign, ts);
  }
  return hasMean ? report(watch, judgeMeans(watch), ts) : undefined;
}

/** The part has ended. Gives its force, unless there was no signal or the tool broke, and a breakage that only now shows. */
export function finishCut(watch: ForceWatch, ts: number): { force?: CutForce; breakage?: Breakage } {
  expectCalls(watch);
  const { heard, strongest } = heardChannels(watch);
  const force: CutForce = {};
  let sign: Sign | undefined;
  for (const [, channel] of heard) channel.trace = traceFrom(channel.trace, -Infinity);
  const spans = heard.length && heard[0][0] !== 'spindleLoad' && findCut(heard[0][1].trace, heard[0][1].zeroN);
  const calls = heard.map(([name, channel], rank) => {
    const { trace, usual, periodMs } = channel;
    const inCut = spans ? meanInCut(trace, spans) : undefined;
    // A call with no air in it shows no zero, unless it is all air.
    const zeroN = inCut?.zeroN ?? (usual?.hasAir ? channel.zeroN : 0);
    const { call, mean } = measureCall(trace, { isLoad: !spans, periodMs, zeroN, usual });
    if (inCut || (!spans && mean)) force[name] = inCut?.forceN ?? mean;
    if (rank === 0)
      sign = usual ? vanishSign(name, call, usual) : watch.sawStart ? coldVanishSign(name, call) : undefined;
    sign ??= usual && overloadSign(name, call.endLevel, usual, strongest);
    // What was taken for a step was the entry, if the zero was far off.
    const wasZeroOff = Math.abs(zeroN - channel.zeroN) > call.level / 5;
    channel.zeroN = zeroN;
    return { ...call, load: watch.load, step: wasZeroOff ? 1 : channel.jumps.step };
  });
  const breakage = report(watch, sign, ts);
  const { isBroken } = watch;
  for (const [i, [, channel]] of heard.entries()) {
    channel.calls = [
      ...channel.calls.slice(1 - REMEMBERED_CALLS),
      isBroken ? { ...calls[i], doubt: 'open' } : calls[i],
    ];
  }
  if (heard.length) [watch.isReported, watch.edgeCalls] = [isBroken, watch.edgeCalls + 1];
  dropCut(watch);
  return { force: heard.length && !isBroken ? force : undefined, breakage };
}

/** The part has ended without this tool: what was heard since it began is forgotten. */
export function dropCut(watch: ForceWatch): void {
  [watch.sawStart, watch.isBroken] = [false, false];
  for (const channel of watch.channels.values())
    [channel.trace, channel.jumps, channel.nextTs] = [emptyTrace(), newJumpWatch(), undefined];
  watch.isUsualStale = true;
}

/** The tool was changed. What a doubted edge did last is not what to expect of the new one. */
export function changeEdge(watch: ForceWatch): void {
  [watch.edgeCalls, watch.isReported] = [0, false];
  for (const { calls } of watch.channels.values()) calls.length = calls.findLastIndex(({ doubt }) => !doubt) + 1;
  dropCut(watch);
}
