import {
  type Axis,
  axisOf,
  type FeatureConfig,
  featureInJob,
  guardsOf,
  type MachineConfig,
  type Mode,
  type OffsetConfig,
  offsetKey,
  type ToolConfig,
  toolInJob,
} from '@holdsize/contract';
import type { ControlState, FeatureState, ModelState, OffsetState, Part, ToolState } from './state';

/** A machine's state beside its settings, at the time of one input. */
export interface Lathe {
  state: ControlState;
  config: MachineConfig;
  /** Of everything that is published, in the machine's time. */
  ts: number;
  receivedAt: number;
  tools: Tool[];
  offsets: Offset[];
  features: Feature[];
}

export interface Tool {
  id: string;
  config: ToolConfig;
  state: ToolState;
  offsets: Offset[];
  models: Model[];
}

export interface Offset {
  key: string;
  axis: Axis;
  tool: Tool;
  /** Undefined: it is watched, and never corrected. */
  guards?: OffsetConfig;
  state: OffsetState;
  /** All that it moves. Those whose job has never run have no model yet. */
  features: Feature[];
  models: Model[];
}

export interface Feature {
  id: string;
  config: FeatureConfig;
  state: FeatureState;
  /** Its own tool's first, then the sisters'. None if it is only measured. */
  models: Model[];
}

export interface Model {
  /** The feature's. */
  id: string;
  feature: Feature;
  offset: Offset;
  state: ModelState;
}

/** Under another tool or kind, a feature is another cut. */
export const modelKey = (
  { id, kind, direction = 1 }: Pick<FeatureConfig, 'id' | 'kind' | 'direction'>,
  tool: string,
): string => `${id}\n${tool}\n${kind}\n${direction}`;

export const featuresCutBy = ({ features }: MachineConfig, { id, sisterOf = id }: ToolConfig): FeatureConfig[] =>
  features.filter(({ tool }) => tool === sisterOf);

export const axesOf = (tool: ToolConfig, features: readonly FeatureConfig[]): Axis[] =>
  tool.offsetZ || features.some((feature) => axisOf(feature) === 'z') ? ['x', 'z'] : ['x'];

function stateOf<State>(states: ReadonlyMap<string, State>, key: string): State {
  const state = states.get(key);
  if (!state) throw new Error(`the state was not opened under these settings: it lacks ${JSON.stringify(key)}`);
  return state;
}

type Layout = Pick<Lathe, 'config' | 'tools' | 'offsets' | 'features'>;

function layoutOf(state: ControlState, config: MachineConfig): Layout {
  const features = config.features.map((feature): Feature => ({
    id: feature.id,
    config: feature,
    state: stateOf(state.features, feature.id),
    models: [],
  }));
  const layout: Layout = { config, tools: [], offsets: [], features };
  for (const settings of config.tools) {
    const { id, sisterOf } = settings;
    const tool: Tool = { id, config: settings, state: stateOf(state.tools, id), offsets: [], models: [] };
    const cut = features.filter((feature) => feature.config.tool === (sisterOf ?? id));
    for (const axis of axesOf(settings, featuresCutBy(config, settings))) {
      const key = offsetKey(id, axis);
      const guards = guardsOf(settings, axis);
      const moved = cut.filter((feature) => axisOf(feature.config) === axis);
      const offset: Offset = {
        key,
        axis,
        tool,
        guards,
        state: stateOf(state.offsets, key),
        features: moved,
        models: [],
      };
      for (const feature of moved) {
        const saved = state.models.get(modelKey(feature.config, id));
        if (!saved) continue;
        const model = { id: feature.id, feature, offset, state: saved };
        feature.models[sisterOf ? 'push' : 'unshift'](model);
        offset.models.push(model);
        tool.models.push(model);
      }
      tool.offsets.push(offset);
      layout.offsets.push(offset);
    }
    layout.tools.push(tool);
  }
  return layout;
}

/** Laying out a lathe with hundreds of jobs costs far more than taking a block of its samples. */
const layouts = new WeakMap<ControlState, Layout>();

/** Call it when the state gains or loses a tool, an offset, a feature or a model. */
export const forgetLayout = (state: ControlState): void => void layouts.delete(state);

export function latheOf(state: ControlState, config: MachineConfig, ts: number, receivedAt: number): Lathe {
  let layout = layouts.get(state);
  if (layout?.config !== config) layouts.set(state, (layout = layoutOf(state, config)));
  return { state, config, ts, receivedAt, tools: layout.tools, offsets: layout.offsets, features: layout.features };
}

export const toolOf = ({ tools }: Lathe, id: string | undefined): Tool | undefined =>
  tools.find((tool) => tool.id === id);

export const featureOf = ({ features }: Lathe, id: string): Feature | undefined =>
  features.find((feature) => feature.id === id);

export const offsetOf = ({ offsets }: Lathe, tool: string, axis?: Axis): Offset | undefined =>
  offsets.find(({ key }) => key === offsetKey(tool, axis));

/** The model of the tool that cut a feature on a part. */
export function modelOn(feature: Feature, part?: Part): Model | undefined {
  const tool = part?.features[feature.id]?.sister ?? feature.config.tool;
  return feature.models.find(({ offset }) => offset.tool.id === tool);
}

/** The models of the features that a tool, or one of its offsets, cuts in the job now running. */
export function modelsInJob({ state: { job } }: Lathe, { models }: Tool | Offset): Model[] {
  return models.filter(
    ({ feature, offset }) => toolInJob(offset.tool.config, job) && featureInJob(feature.config, job),
  );
}

/** The part whose `ready` has been answered and whose cut has not begun. */
export function waitingPart({ state }: Lathe): Part | undefined {
  const latest = state.parts.at(-1);
  return latest?.stage === 'ready' ? latest : undefined;
}

const BY_CAUTION: readonly Mode[] = ['shadow', 'advise', 'auto'];

export const modeOf = ({ config, state }: Feature): Mode => state.override?.mode ?? config.mode;

/** The most cautious mode of the features that an offset moves in this job. A person cannot be sent an offset. */
export function modeOfOffset(lathe: Lathe, offset: Offset): Mode {
  const inJob = modelsInJob(lathe, offset);
  const modes = (inJob.length ? inJob.map(({ feature }) => feature) : offset.features).map(modeOf);
  const mode = BY_CAUTION.find((candidate) => modes.includes(candidate)) ?? 'shadow';
  return mode === 'auto' && lathe.config.control === 'manual' ? 'advise' : mode;
}

/** Whether the service moves an offset or advises on it, rather than only watching. */
export const isCorrected = (lathe: Lathe, offset: Offset): boolean =>
  offset.guards !== undefined && modeOfOffset(lathe, offset) !== 'shadow';
