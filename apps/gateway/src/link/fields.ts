import { isMachineTemp, name } from '@holdsize/contract';
import { MM_PER_INCH } from '@holdsize/figures';
import { z } from 'zod';

/** What every link has. */
export const linkFields = (silentAfterS: number): { id: typeof name; silentAfterS: z.ZodDefault<z.ZodNumber> } => ({
  id: name,
  silentAfterS: z
    .number()
    .positive()
    .default(silentAfterS)
    .describe('Alert when production has gone on this long with no data from the link'),
});

export interface LinkConfig {
  id: string;
  adapter: string;
  silentAfterS: number;
}

/** Refuses the setting at a path, counted from the link. */
export type Refuse = (path: PropertyKey[], message: string) => void;

export const host = z.string().regex(/^[\w.:-]+$/, 'must be a host name or an address, with no scheme');
export const port = z.int().min(1).max(65535);

export const PART_RULES = ['latest', 'next'] as const;

/** How a reading that names no part is given one. */
export const partRuleFields = {
  partRule: z
    .enum(PART_RULES)
    .default('latest')
    .describe('latest: the last part cut before the reading. next: the oldest part that is not gauged yet'),
  partLag: z.int().min(0).max(250).default(0).describe('With latest: how many parts lie between lathe and gauge'),
};

export const pollMs = (usual: number): z.ZodDefault<z.ZodInt> => z.int().min(20).max(60_000).default(usual);

/** A name or pattern of files, with `*` and `?`. */
export const filePattern = z.string().min(1).max(200);

/** For each unit, its quantity and the straight line to the product's own unit: mm, N or °C. */
export const UNITS = {
  mm: { of: 'length', factor: 1, zero: 0 },
  um: { of: 'length', factor: 0.001, zero: 0 },
  cm: { of: 'length', factor: 10, zero: 0 },
  m: { of: 'length', factor: 1000, zero: 0 },
  inch: { of: 'length', factor: MM_PER_INCH, zero: 0 },
  N: { of: 'force', factor: 1, zero: 0 },
  daN: { of: 'force', factor: 10, zero: 0 },
  kN: { of: 'force', factor: 1000, zero: 0 },
  lbf: { of: 'force', factor: 4.4482216152605, zero: 0 },
  degC: { of: 'temperature', factor: 1, zero: 0 },
  degF: { of: 'temperature', factor: 5 / 9, zero: 32 },
  K: { of: 'temperature', factor: 1, zero: 273.15 },
} as const;
export type Unit = keyof typeof UNITS;

/** A foreign number becomes `number × scale + add`, which is then in `unit`. */
export const scalingFields = {
  scale: z
    .number()
    .refine((scale) => scale !== 0, { error: 'must not be 0' })
    .default(1),
  add: z.number().default(0),
  unit: z
    .enum(Object.keys(UNITS) as Unit[])
    .optional()
    .describe("Left out: the product's own unit"),
};
export type Scaling = z.output<z.ZodObject<typeof scalingFields>>;

const QUANTITY_OF_CHANNEL = new Map([
  ['forceRadial', 'force'],
  ['forceTangential', 'force'],
  ['forceAxial', 'force'],
  ['toolTemp', 'temperature'],
  ['toolGrowth', 'length'],
  ['spindleLoad', 'percentage'],
]);

export interface Quantified {
  unit?: Unit;
  channel?: string;
  feature?: string;
  sets?: string;
}

function quantityOf({ channel = '', feature, sets = '' }: Quantified): string | undefined {
  if (feature !== undefined || sets.startsWith('offset')) return 'length';
  if (sets === 'partTempC' || isMachineTemp(channel)) return 'temperature';
  return sets ? 'name' : QUANTITY_OF_CHANNEL.get(channel);
}

/** What is wrong with a unit that is of another quantity than the value's. */
export function unitFault(entry: Quantified): string | undefined {
  const wanted = quantityOf(entry);
  if (!entry.unit || !wanted || UNITS[entry.unit].of === wanted) return undefined;
  const choices = Object.entries(UNITS).flatMap(([key, { of }]) => (of === wanted ? [key] : []));
  return `is not a ${wanted}: ${choices.length ? `use ${choices.join(', ')}` : 'leave it out'}`;
}

/** Released settings could give these channels any unit, so a wrong one only draws a warning. */
const takesAnyUnit = ({ channel = '' }: Quantified): boolean => channel === 'spindleLoad' || isMachineTemp(channel);

export function checkUnit(entry: Quantified, context: z.RefinementCtx): void {
  const message = unitFault(entry);
  if (message && !takesAnyUnit(entry)) context.addIssue({ code: 'custom', path: ['unit'], message });
}
