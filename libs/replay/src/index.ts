export { checkGuards, guardFields, guardsFor } from './loop/guards';
export type { Loop } from './loop/loop';
export { runSmoother, type Smoother } from './loop/run-smoother';
export { runStep, type StepRun } from './loop/run-step';
export { FEWEST_REPLAYED_PARTS, loopOf, replay, replayOptions } from './replay';
export { describeReplay } from './report';
export { restraintsOf, restraintsText } from './restraints';
export { type Score, scoreSizes } from './score';
