import {
  featureInJob,
  guardsOf,
  type RuleInput,
  type MachineConfig,
  noAlerts,
  type OffsetConfig,
  offsetKey,
  type FeatureConfig,
} from '@holdsize/contract';
import { canCarryOver, openEstimator } from '@holdsize/turning';
import { specOf } from '../estimate';
import { axesOf, featuresCutBy, forgetLayout, modelKey } from '../lathe';
import { emptyLedger, rebase } from '../observe/control-ledger';
import { newForces } from '../observe/forces';
import { newClock } from '../observe/machine-clock';
import { aimMmOf } from '../sizes';
import { type ControlState, type FeatureState, type ModelState, type OffsetState, STATE_VERSION } from '../state';
import { newGauging, newTrail, noTrials } from '../supervise/memory';
import { migrate } from './migrate';

/** How many models are kept beside those in the settings, in case their features come back. */
const MOST_PARKED = 50;

const coldState = (machine: MachineConfig): ControlState => ({
  version: STATE_VERSION,
  alerts: noAlerts('correction', machine.id),
  parkedAlerts: new Map(),
  clock: newClock(),
  tools: new Map(),
  offsets: new Map(),
  features: new Map(),
  models: new Map(),
  parts: [],
  partCount: 0,
  announcedParts: 0,
  seqFloor: 0,
  auditCount: 0,
});

function coldOffset(guards?: OffsetConfig): OffsetState {
  const control = emptyLedger();
  const initialMm = guards?.initial;
  if (initialMm !== undefined) rebase(control, initialMm);
  const counts = { takeBackMm: 0, unconfirmedParts: 0, misreadOffers: 0, run: 0, seq: 0 };
  return {
    control,
    initialMm,
    reports: false,
    keepsBase: initialMm !== undefined,
    ...counts,
    changes: [],
    trail: newTrail(),
    advice: [],
  };
}

function openModel(machine: MachineConfig, feature: FeatureConfig, saved?: ModelState): ModelState {
  const spec = specOf(machine, feature);
  if (!saved) {
    return {
      estimator: openEstimator(spec),
      aimMm: aimMmOf(feature),
      readings: 0,
      delayParts: 0,
      trials: noTrials(),
      gauging: newGauging(),
    };
  }
  if (!canCarryOver(saved.estimator)) return Object.assign(saved, { estimator: openEstimator(spec), isLost: true });
  return Object.assign(saved, { estimator: openEstimator(spec, saved.estimator) });
}

/**
 * A cold state, or the saved one with all that today's settings name. What they no longer name is left as it is.
 * The next `started` acts on the differences.
 */
export function openState(machine: MachineConfig, saved?: unknown): ControlState {
  const state = saved === undefined ? coldState(machine) : migrate(saved);
  forgetLayout(state);
  const { tools, offsets, features, models } = state;
  for (const { id, mode } of machine.features) {
    const feature: FeatureState = features.get(id) ?? { habits: new Map() };
    if (feature.override?.configured !== mode) feature.override = undefined;
    features.set(id, feature);
  }
  let named = 0;
  for (const tool of machine.tools) {
    const cut = featuresCutBy(machine, tool);
    if (!tools.has(tool.id)) tools.set(tool.id, { forces: newForces() });
    for (const axis of axesOf(tool, cut)) {
      const key = offsetKey(tool.id, axis);
      offsets.set(key, offsets.get(key) ?? coldOffset(guardsOf(tool, axis)));
    }
    for (const feature of cut) {
      const key = modelKey(feature, tool.id);
      if (feature.job !== undefined && !models.has(key)) continue;
      const model = openModel(machine, feature, models.get(key));
      // Those in the settings go to the end, so the map begins with the ones that left them longest ago.
      models.delete(key);
      models.set(key, model);
      named++;
    }
  }
  for (const key of [...models.keys()].slice(0, Math.max(0, models.size - named - Math.max(MOST_PARKED, named))))
    models.delete(key);
  return state;
}

/** A model is large, and a shop may have hundreds of jobs, so a job's features get theirs when it first runs. */
export function openModelsFor(state: ControlState, machine: MachineConfig, input: RuleInput): void {
  const picked = input.kind === 'command' && input.message.action === 'begin-job' ? input.message.job : undefined;
  if (input.kind !== 'part' && input.kind !== 'measurement' && !picked) return;
  const gauged = input.kind === 'measurement' ? input.message.feature : undefined;
  const named = input.kind === 'part' ? input.message.job : machine.features.find(({ id }) => id === gauged)?.job;
  for (const tool of machine.tools) {
    for (const feature of featuresCutBy(machine, tool)) {
      const key = modelKey(feature, tool.id);
      if (!featureInJob(feature, picked ?? named ?? state.job) || state.models.has(key)) continue;
      state.models.set(key, openModel(machine, feature));
      forgetLayout(state);
    }
  }
}
