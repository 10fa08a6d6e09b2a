import type { Call } from './call';
import { type JumpWatch, newJumpWatch } from './jump';
import { emptyTrace, type Trace } from './trace';
import { usualCall, type UsualCall } from './usual-call';

export const FORCE_CHANNELS = ['forceRadial', 'forceTangential', 'forceAxial'] as const;
export const CUT_CHANNELS = [...FORCE_CHANNELS, 'spindleLoad'] as const;
export type CutChannel = (typeof CUT_CHANNELS)[number];

export interface ChannelWatch {
  trace: Trace;
  jumps: JumpWatch;
  /** The latest calls in this job, and what they lead one to expect. */
  calls: Call[];
  usual?: UsualCall;
  zeroN: number;
  periodMs: number;
  /** Where the last block ended. */
  nextTs?: number;
}

/** One tool's force and load: the call now being cut, and the last few of each job. Plain data of bounded size. */
export interface ForceWatch {
  version: 2;
  channels: Map<CutChannel, ChannelWatch>;
  job?: string;
  /** The calls of the jobs that are not running, the longest ago first. */
  otherJobs: Map<string | undefined, Map<CutChannel, Call[]>>;
  load?: number;
  sawStart: boolean;
  /** This call has shown a breakage. */
  isBroken: boolean;
  /** A breakage was reported, and no call since has been sound. */
  isReported: boolean;
  /** The calls that this edge has made since the job began. */
  edgeCalls: number;
  /** The calls, their count or the load have changed since `usual` was worked out. */
  isUsualStale?: boolean;
}

/** Version 1, which had no number. */
interface FirstWatch {
  version?: undefined;
  channels: Map<
    CutChannel,
    {
      trace: Trace;
      usual: { shapes: { load?: number; peakN: number; step: number; hadAir: boolean }[] };
      zeroN: number;
      nextTs?: number;
    }
  >;
  load?: number;
  sawStart: boolean;
  reported: boolean;
  doubtfulParts: number;
  isNewEdge: boolean;
}

export const REMEMBERED_CALLS = 16;
const REMEMBERED_JOBS = 64;
const CALLS_OF_OTHER_JOBS = 6;

export const newChannel = (): ChannelWatch => ({
  trace: emptyTrace(),
  jumps: newJumpWatch(),
  calls: [],
  zeroN: 0,
  periodMs: 50,
});

export const newForceWatch = (): ForceWatch => ({
  version: 2,
  channels: new Map(),
  otherJobs: new Map(),
  sawStart: false,
  isBroken: false,
  isReported: false,
  edgeCalls: 0,
});

/** Brings each channel's `usual` up to date. It is put off until a signal needs it, so that no `ready` waits for it. */
export function expectCalls(watch: ForceWatch): void {
  if (!watch.isUsualStale) return;
  watch.isUsualStale = false;
  for (const channel of watch.channels.values()) channel.usual = usualCall(channel.calls, watch.edgeCalls, watch.load);
}

/** A new watch, or a saved one of any version. Version 1 kept levels and steps; the timing is learnt from the next call. */
export function openForceWatch(saved?: ForceWatch | FirstWatch): ForceWatch {
  if (!saved) return newForceWatch();
  if (saved.version) return saved;
  const { load, sawStart, reported, doubtfulParts } = saved;
  const watch = { ...newForceWatch(), load, sawStart, isBroken: reported, isReported: reported || doubtfulParts > 0 };
  for (const [name, { trace, usual, zeroN, nextTs }] of saved.channels) {
    const calls = usual.shapes.map(({ load, peakN, step, hadAir }, i, all): Call => ({
      ...{ load, step, level: peakN, heavyLevel: peakN, lightLevel: peakN, endLevel: peakN },
      ...{ hasAir: hadAir, isMean: false },
      ...(doubtfulParts <= all.length && i >= all.length - doubtfulParts && { doubt: 'open' }),
    }));
    watch.channels.set(name, { ...newChannel(), trace, calls, zeroN, nextTs });
    if (!saved.isNewEdge) watch.edgeCalls = calls.length;
  }
  watch.isUsualStale = true;
  return watch;
}

/** Another job begins, or an earlier one returns, whose calls are then the usual ones again. */
export function changeJob(watch: ForceWatch, job: string | undefined): void {
  if (job === watch.job) return;
  const { otherJobs, channels } = watch;
  const returning = otherJobs.get(job);
  otherJobs.delete(job);
  const leaving = new Map<CutChannel, Call[]>();
  for (const [name, channel] of channels) {
    const sound = channel.calls.filter(({ doubt }) => doubt !== 'open');
    if (sound.length) leaving.set(name, sound.slice(-CALLS_OF_OTHER_JOBS));
    channel.calls = returning?.get(name) ?? [];
  }
  if (leaving.size) otherJobs.set(watch.job, leaving);
  if (otherJobs.size > REMEMBERED_JOBS) otherJobs.delete(otherJobs.keys().next().value);
  [watch.job, watch.edgeCalls] = [job, 0];
  watch.isUsualStale = true;
}

/**
 * A good reading or a person has shown the tool to be whole, so calls like the doubted ones are no alarm. A reading
 * does not speak for the `laterCalls` that came after its part.
 */
export function liftDoubt(watch: ForceWatch, laterCalls = 0): void {
  watch.isReported = false;
  for (const { calls } of watch.channels.values())
    for (const call of calls.slice(0, Math.max(0, calls.length - laterCalls)))
      if (call.doubt === 'open') call.doubt = 'lifted';
  watch.isUsualStale = true;
}
