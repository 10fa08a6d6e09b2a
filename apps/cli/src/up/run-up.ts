import { resolve } from 'node:path';
import { firstRunConfig } from '../config/first-run';
import { loadShop } from '../config/load-shop';
import { Reloader } from '../reload/reloader';
import { serveReloads } from '../reload/requests';
import { parseInstance } from './instances';
import type { LogSettings } from './log';
import { keepCompilerLight } from './compiler';
import { keepHeapsSmall } from './heap';
import { stepBackBackgroundThreads } from './priority';
import { parseServices } from './service-names';
import { startShop } from './start-shop';

export interface UpOptions {
  config: string;
  /** Whether no file was named, so that a missing one is a first run and no slip of the pen. */
  isDefaultConfig?: boolean;
  data: string;
  mqttPort?: number;
  httpPort?: number;
  only?: string;
  instance?: string;
  logLevel: LogSettings['level'];
  logFormat?: LogSettings['format'];
}

/** Runs the services until SIGTERM or SIGINT. SIGHUP reloads the settings of this process. */
export async function runUp(options: UpOptions): Promise<void> {
  const only = options.only === undefined ? undefined : parseServices(options.only);
  keepHeapsSmall();
  keepCompilerLight();
  stepBackBackgroundThreads();
  const firstRun = options.isDefaultConfig && !only ? firstRunConfig(options.config, options.data) : undefined;
  const config = firstRun ?? loadShop(options.config).config;
  const starting = startShop({
    config,
    file: { path: resolve(options.config), reload: async (by) => (await reloading).everywhere(by, true) },
    dataDir: options.data,
    mqttPort: options.mqttPort,
    httpPort: options.httpPort,
    only,
    instance: options.instance === undefined ? undefined : parseInstance(options.instance),
    logging: { level: options.logLevel, ...(options.logFormat && { format: options.logFormat }) },
  });
  const reloading: Promise<Reloader> = starting.then((shop) => new Reloader(shop, options.config));

  const onSignal = (signal: NodeJS.Signals, work: (reloader: Reloader) => Promise<unknown>): void => {
    process.on(signal, () => void reloading.then(work).catch(() => undefined));
  };
  onSignal('SIGHUP', (reloader) => reloader.apply());
  // Windows sends SIGBREAK for Ctrl-Break, and its service wrappers stop a program that way or by Ctrl-C.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGBREAK'] as const) {
    onSignal(signal, async (reloader) => {
      await reloader.stopShop();
      (await starting).log.info('stopped');
      process.exit(0);
    });
  }

  const [shop, reloader] = await Promise.all([starting, reloading]);
  await reloader.listen(config);
  serveReloads(options.data, (by) => reloader.everywhere(by));
  const health = await shop.ready;
  if (health.ready) shop.log.info('ready');
  else shop.log.warn({ services: health.services }, 'not ready yet');
  console.log(
    `${!only || only.includes('console') ? 'Console' : 'Health '}  ${shop.httpUrl}\nMQTT     ${shop.mqttUrl}`,
  );
  if (firstRun) console.log(`\nThere is no ${options.config} here yet. Open the console to set up your first machine.`);
}
