import { grantsOf } from '@holdsize/broker';
import { type Fault, readSecret } from '@holdsize/config-file';
import { errorText, fieldName, secret, type ShopConfig } from '@holdsize/contract';
import { controlWarnings, unitWarnings } from '@holdsize/gateway';
import { featureWarnings } from './feature-warnings';
import { regimeWarnings } from './regime-warnings';
import { toolWarnings } from './tool-warnings';

/** Only a warning, since the service may run with another environment than this check. */
function secretWarnings(value: unknown, path: PropertyKey[]): Fault[] {
  if (typeof value !== 'object' || value === null) return [];
  const named = secret.safeParse(value).data;
  if (!named)
    return Object.entries(value).flatMap(([key, child]) =>
      secretWarnings(child, [...path, Array.isArray(value) ? Number(key) : key]),
    );
  try {
    readSecret(named, fieldName(path));
    return [];
  } catch (error) {
    // The warning names the field already.
    return [{ path, message: errorText(error).replace(`${fieldName(path)}: `, '') }];
  }
}

function lockedOut(config: ShopConfig): Fault[] {
  const grants = grantsOf(config);
  if (config.mqtt || !grants.some(({ password }) => password)) return [];
  return grants
    .filter(({ user, password }) => !password && !config.machines.some(({ id, links }) => id === user && links.length))
    .map(({ user, path }) => ({
      path,
      message: `others have passwords, so ${user} cannot connect to the broker without one`,
    }));
}

/** What is allowed, but is probably not what was meant. */
export const configWarnings = (config: ShopConfig): Fault[] => [
  ...config.machines.flatMap((machine, m) =>
    [...featureWarnings(machine), ...toolWarnings(machine)].map(({ path, message }) => ({
      path: ['machines', m, ...path],
      message,
    })),
  ),
  ...regimeWarnings(config),
  ...controlWarnings(config),
  ...unitWarnings(config),
  ...secretWarnings(config, []),
  ...lockedOut(config),
];
