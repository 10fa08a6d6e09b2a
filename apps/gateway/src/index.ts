import type { StartService } from '@holdsize/service';

export type { CheckedLink, Person, Step } from './check';
export { isControlLink } from './control/schema';
export { controlWarnings } from './control/warnings';
export { unitWarnings } from './link/unit-warnings';
export type { MachineMacros } from './macros';
export { linkSettings } from './link-settings';
export { linksOf } from './registry';

/** The code of `holdsize test-link`, which the service has no use for. */
export const loadLinkChecks = (): Promise<typeof import('./check')> => import('./check');

/** That of `holdsize macros`. */
export const loadMacros = (): Promise<typeof import('./macros')> => import('./macros');

export const start: StartService = async (context) => (await import('./gateway')).startGateway(context);
