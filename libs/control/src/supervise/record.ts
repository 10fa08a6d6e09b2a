import type { Lesson, Outlook } from '../estimate';
import { isCorrected, type Lathe, type Model, modelsInJob, type Offset } from '../lathe';
import { expectedOffsetMm } from '../observe';
import { directionOf, errorUmOf, sizeMmOf } from '../sizes';
import type { Part } from '../state';
import { type Entry, newTrail, noTrials } from './memory';
import { enter, KEPT_ENTRIES } from './smoother';
import { noteTrial } from './trust';
import { currentMoveUm, halvesOf, occasionOf, smoothed } from './verdict';

const idsOf = (models: readonly Model[]): string[] => models.map(({ id }) => id);

function add(offset: Offset, entry: Entry): void {
  enter(offset.state.trail, entry, halvesOf(offset));
}

/** From the next part on, the smoother takes the offset as it stands for the best guess. */
export function restart(offset: Offset, is: 'edit' | 'set-up' | 'touch-off', models: readonly Model[]): void {
  const atUm = is === 'set-up' ? currentMoveUm(offset) : 0;
  if (models.length) add(offset, { is, no: offset.state.trail.cutNo + 1, features: idsOf(models), atUm });
}

/** From the next part on, the smoother takes this offset for the best guess. */
export function restartAt(offset: Offset, valueMm: number | undefined): void {
  const { trail, control } = offset.state;
  if (valueMm === undefined) return;
  add(offset, {
    is: 'calm',
    no: trail.cutNo + 1,
    features: idsOf(offset.models),
    atUm: (valueMm - (control.baseMm ?? 0)) * 1000,
  });
}

/** Keeps the smoother's move with the part beside the model's, so that its reading can judge between them. */
export function recordForecast({ model }: Outlook, part: Part): void {
  const { offset, state } = model;
  const level = smoothed(offset)[model.id];
  if (level && !level.isBlind)
    part.features[model.id].plain = { moveUm: level.moveUm, occasion: occasionOf(model, level, part) };
  offset.state.trail.cutNo = Math.max(offset.state.trail.cutNo, part.no);
  state.edgeStartMm ??= part.offsets[offset.key]?.offsetMm;
}

export function recordReadings(model: Model, part: Part): void {
  const { id, offset, state, feature } = model;
  const { entries } = offset.state.trail;
  const sizeMm = sizeMmOf(model, part);
  const needUm = sizeMm === undefined ? undefined : -directionOf(feature) * errorUmOf(model, part, sizeMm);
  offset.state.trail.revision++;
  const entry = entries.find((kept) => kept.is === 'gauged' && kept.no === part.no);
  if (entry?.is !== 'gauged') {
    // A full trail has folded in what came before its first entry.
    const isKept = entries.length < KEPT_ENTRIES || part.no >= entries[0].no;
    if (needUm !== undefined && isKept) add(offset, { is: 'gauged', no: part.no, needsUm: { [id]: needUm } });
  } else if (needUm === undefined) Reflect.deleteProperty(entry.needsUm, id);
  else entry.needsUm[id] = needUm;

  const { forecast, plain } = part.features[id] ?? {};
  if (!forecast || !plain) return;
  const departureUm = -directionOf(feature) * forecast.errorUm - plain.moveUm;
  const trial = needUm === undefined ? undefined : { no: part.no, departureUm, needUm: needUm - plain.moveUm };
  noteTrial(state.trials, part.no, plain.occasion, trial);
}

export function recordBase(offset: Offset, byUm: number): void {
  if (byUm) add(offset, { is: 'base', no: offset.state.trail.cutNo + 1, byUm });
}

/** As the model does, the smoother believes the person wherever the service corrects. */
export function recordBaseMoved(
  lathe: Lathe,
  { offset, models, byUm, fromUm, byHand }: Lesson & { is: 'base-moved' },
): void {
  recordBase(offset, byUm);
  // An edit by hand may make up for wear. A touch-off of another stage, or an offset that was found again, does not.
  for (const { state } of byHand ? [] : models)
    if (state.edgeStartMm !== undefined) state.edgeStartMm += (byUm - fromUm) / 1000;
  if (isCorrected(lathe, offset))
    restart(
      offset,
      'edit',
      modelsInJob(lathe, offset).filter((model) => models.includes(model)),
    );
}

/** The moves that were really made for the old edge are what may be taken back. */
export function recordNewEdge({ offset, models, touchedOff, fromNo }: Lesson & { is: 'edge-changed' }): void {
  const { state } = offset;
  const [currentMm = 0, baseMm = 0] = [expectedOffsetMm(state.control), state.control.baseMm];
  const backsMm = models.map((model) => (model.state.edgeStartMm ?? currentMm) - currentMm);
  for (const model of models) model.state.edgeStartMm = model.state.isDelayInDoubt = undefined;
  if (touchedOff) return restart(offset, 'touch-off', models);
  const backMm = backsMm.reduce((most, mm) => (Math.abs(mm) > Math.abs(most) ? mm : most), 0);
  state.takeBackMm += backMm;
  const fromUm = (currentMm - baseMm) * 1000;
  add(offset, {
    is: 'new-edge',
    no: fromNo,
    features: idsOf(models),
    takeBack: [fromUm, fromUm + state.takeBackMm * 1000],
  });
}

export function forgetAll({ state, models }: Offset): void {
  state.trail = newTrail(state.trail.cutNo);
  state.calm = state.swingsCalmed = undefined;
  for (const model of models) model.state.trials = noTrials();
}
