import type { Batch } from '@holdsize/contract';
import { counted, covariance, fixed, indexText, percent, sd, sum, tidy } from '@holdsize/figures';
import { type Block, type Report, type TextTable } from '@holdsize/report';
import { causesOf, charts } from './charts';
import type { Comparison } from './comparison';
import { type Gauging, SAME_WITHIN } from './on-request';
import type { Replay } from './replay';
import { restraintsText, widerGuardsText } from './restraints';
import type { Score } from './score';
import type { Verdict } from './verdict';

const um = (value: number): string => `${value.toFixed(2)} µm`;
const noticeOf = ({ gain, verdict }: Verdict): Block => ({ notice: verdict, tone: gain === 'clear' ? 'good' : 'info' });

/** The methods side by side. */
function methodsTable({ asCut, corrected, runningAverage, ewma, centred }: Comparison): TextTable {
  const row = (method: string, score: Score): (string | number)[] => [
    method,
    score.rmsUm.toFixed(2),
    indexText(score.cpkWithin),
    indexText(score.ppk),
    score.outOfTolerance,
  ];
  const offsetUm = Number(centred.offsetUm.toFixed(2));
  return {
    header: ['Method', 'RMS error, µm', 'Cpk', 'Ppk', 'Out of tolerance'],
    rows: [
      row('As cut', asCut),
      row(`One offset of ${offsetUm > 0 ? '+' : ''}${offsetUm} µm *`, centred),
      row(`Running average of ${runningAverage.count} *`, runningAverage),
      row(`EWMA with gain ${ewma.gain} *`, ewma),
      row('Corrected by holdsize', corrected),
    ],
  };
}

function outcome(result: Replay): Block[] {
  const { asCut, corrected, uncorrected, withoutWild, warm } = result;
  const figures = [
    { label: 'RMS error', value: um(corrected.rmsUm), note: `${um(asCut.rmsUm)} as cut` },
    { label: 'Ppk', value: indexText(corrected.ppk), note: `${indexText(asCut.ppk)} as cut` },
    { label: 'Out of tolerance', value: String(corrected.outOfTolerance), note: `${asCut.outOfTolerance} as cut` },
  ];
  const adjusted = uncorrected
    ? [
        {
          text: `As cut, the parts were being corrected already. With the first offset throughout, the error would have been ${um(uncorrected.rmsUm)}, with ${uncorrected.outOfTolerance} out of tolerance.`,
        },
      ]
    : [];
  const wild = withoutWild
    ? [{ text: 'Wild readings count in every row here, and can hide a difference. The next table leaves them out.' }]
    : [];
  return [
    noticeOf(result),
    { figures },
    { table: methodsTable(result) },
    {
      text: `* Tuned in hindsight on this batch. holdsize is not, and starts ${warm ? 'from the fitted model' : 'cold'}.`,
    },
    ...adjusted,
    ...wild,
  ];
}

function holdsAndLimits({ restraints, guards }: Replay): Block[] {
  const [resolution, step, total] = [guards.resolution, guards.maxStep, guards.maxTotal].map((mm) => `${tidy(mm)} mm`);
  const warnings = restraintsText(restraints, guards);
  const calm = warnings.length ? [] : ['The offset would never have been held, and would have met no limit.'];
  const set = `It moves in units of ${resolution}, by at most ${step} from part to part, and up to ${total} from its start.`;
  return [
    ...warnings.map((notice): Block => ({ notice, tone: 'warn' })),
    { text: [...calm, set, ...widerGuardsText(restraints)].join(' ') },
  ];
}

function gaugingOnRequest({
  onRequest: { parts, asReplayed, asked, needed },
  withoutWild,
  ...result
}: Replay): Block[] {
  const row = (way: string, { readings, rmsUm, outOfTolerance }: Gauging): (string | number)[] => [
    way,
    readings,
    rmsUm.toFixed(2),
    outOfTolerance,
  ];
  const batch = parts < result.parts ? `The first ${counted(parts, 'part')}` : 'The batch';
  const plan = needed?.gaugeEvery ? ` and at least one part in ${needed.gaugeEvery}` : '';
  const rows = [
    row('As replayed', asReplayed),
    row('On request', asked),
    ...(needed && plan ? [row(`On request${plan} *`, needed)] : []),
  ];
  return [
    {
      text: needed
        ? `${batch} would have needed ${counted(needed.readings, 'reading')}, not ${asReplayed.readings.toLocaleString('en-US')}, for the same quality: on request${plan}.`
        : `${batch} lost quality in each try with fewer than ${counted(asReplayed.readings, 'reading')}.`,
    },
    { table: { header: ['Gauging', 'Readings', 'RMS error, µm', 'Out of tolerance'], rows } },
    {
      text:
        'The parts are replayed again with only the readings that the offset message asks for, and scored from the first good one on' +
        `${withoutWild ? ', without the wild' : ''}. The same quality is an error at most ${percent(SAME_WITHIN)} larger, ` +
        `and no more parts out of tolerance.${plan && ' * The interval is chosen in hindsight.'}`,
    },
  ];
}

/** Causes that partly cancel each other each vary much, so they are ranked by how they vary with the whole. */
function causesTable({ rows }: Replay): TextTable {
  const causes = causesOf(rows);
  const wholeUm = rows.map((_, i) => sum(causes.map(({ values }) => values[i])));
  const ranked = causes
    .map(({ label, values }) => ({
      label,
      sdUm: sd(values),
      share: covariance(values, wholeUm) / sd(wholeUm) ** 2 || 0,
    }))
    .sort((a, b) => b.share - a.share);
  return {
    header: ['Cause', 'Share of the variance, %', 'Standard deviation, µm'],
    rows: ranked.map(({ label, sdUm, share }) => [label, fixed(100 * share, 0), sdUm.toFixed(2)]),
  };
}

/** What the terminal and the HTML page both show. */
export function describeReplay(batch: Batch, result: Replay): Report {
  const { lower, upper, withoutWild } = result;
  const feature = `${batch.kind === 'bore' ? 'bore' : 'outer diameter'} ${batch.nominal} mm, ${lower} to ${upper} mm`;
  const tame = withoutWild && {
    title: `Without the ${counted(withoutWild.wildParts, 'part')} whose reading was wild`,
    blocks: [noticeOf(withoutWild), { table: methodsTable(withoutWild) }],
  };
  return {
    title: `Replay of ${batch.source}`,
    subtitle: `${result.parts} parts, ${result.measuredParts} measured; ${feature}. The corrected sizes are computed, not cut.`,
    sections: [
      { title: 'What correction would have made of it', blocks: outcome(result) },
      ...(tame ? [tame] : []),
      { title: 'Holds and limits', blocks: holdsAndLimits(result) },
      { title: 'Gauging on request', blocks: gaugingOnRequest(result) },
      { title: 'What the forecast put the error down to', blocks: [{ table: causesTable(result) }] },
      { title: 'Part by part', blocks: charts(result) },
      { title: 'Notes', blocks: result.notes.length ? [{ list: result.notes }] : [] },
    ],
  };
}
