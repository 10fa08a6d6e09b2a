import type { ShopConfig } from '@holdsize/contract';
import type { Warning } from '../macros/variables';
import { type Quantified, unitFault } from './fields';

/** The settings of a link that list its values. */
const LISTS = ['map', 'channels'] as const;

/** Channels whose unit is allowed, but is not of the quantity that the models take them for. */
export const unitWarnings = ({ machines }: ShopConfig): Warning[] =>
  machines.flatMap(({ links }, m) =>
    (links as Partial<Record<(typeof LISTS)[number], Quantified[]>>[]).flatMap((link, l) =>
      LISTS.flatMap((list) =>
        (link[list] ?? []).flatMap((entry, i) => {
          const fault = entry.channel && unitFault(entry);
          const path = ['machines', m, 'links', l, list, i, 'unit'];
          return fault ? { path, message: `${fault}, or give the channel another name than ${entry.channel}` } : [];
        }),
      ),
    ),
  );
