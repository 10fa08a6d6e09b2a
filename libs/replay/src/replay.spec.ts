import { UserError } from '@holdsize/contract';
import { median, sum } from '@holdsize/figures';
import { recordBatch, RINGS, simulateBatch } from '@holdsize/lathe-sim';
import { renderReport } from '@holdsize/report';
import { describeReplay, loopOf, replay, replayOptions, runStep, scoreSizes } from '.';
import { batchOf, LIMITS } from '../test/batch-of';

const replayReport = (...given: Parameters<typeof describeReplay>) => renderReport(describeReplay(...given));
const rings = recordBatch(RINGS, simulateBatch(RINGS, 120, { seed: 1 }));
const replayed = replay(rings, RINGS);
const offsetsOf = (...given: Parameters<typeof loopOf>) =>
  runStep(loopOf(...given)).parts.map(({ offsetUm }) => offsetUm);

test('scores are about the middle of the tolerance, and count a part once', () => {
  expect(scoreSizes([[3], [], [5], [7]], 4)).toEqual({
    rmsUm: Math.sqrt(83 / 3),
    cpk: -1 / 6,
    ppk: -1 / 6,
    cpkWithin: expect.closeTo(-1.128 / 6, 9),
    outOfTolerance: 2,
  });
  expect(
    scoreSizes(
      [
        [3, 3],
        [5, 7],
      ],
      4,
    ).outOfTolerance,
  ).toBe(1);
  expect(scoreSizes([[4], [4]], 4)).toEqual({ rmsUm: 4, cpk: null, ppk: null, cpkWithin: null, outOfTolerance: 0 });
});

test('a process with causes that can be foreseen gains clearly', () => {
  const result = replayed;
  expect(result).toMatchObject({ parts: 120, measuredParts: 120, gain: 'clear' });
  expect(result.corrected.rmsUm).toBeLessThan(result.ewma.rmsUm / 3);
  expect(result.corrected.outOfTolerance).toBeLessThan(result.asCut.outOfTolerance / 5);
});

test.each<[string, string, (index: number, noiseUm: number) => number]>([
  ['pure scatter', 'none', (_, noiseUm) => noiseUm],
  ['a slight drift', 'small', (i, noiseUm) => noiseUm + i / 60 - 5 / 3],
  ['a size that is only off centre', 'small', (_, noiseUm) => noiseUm + 10],
  ['a slow wander', 'averaging', (i, noiseUm) => noiseUm + 4 * Math.sin(i / 20)],
  ['sizes that are all on the aim', 'none', () => 0],
])('%s: the gain is "%s"', (_, gain, sizeAt) => {
  expect(
    replay(
      batchOf(200, (i, noiseUm) => ({ sizeUm: sizeAt(i, noiseUm) })),
      LIMITS,
    ).gain,
  ).toBe(gain);
});

test('once the model has earned trust, offsets cancel the causes that were forecast', () => {
  const leftUm = replayed.rows.map(({ offsetUm, causesUm }) => Math.abs(sum([offsetUm, ...Object.values(causesUm)])));
  expect(median(leftUm.slice(20))).toBeLessThan(1);
});

test('progress only rises, and ends at 1', () => {
  const shares: number[] = [];
  replay(
    batchOf(30, (i, noiseUm) => ({ sizeUm: i + noiseUm })),
    LIMITS,
    (share) => shares.push(share),
  );
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.indexOf(1)).toBe(shares.length - 1);
});

test('machine temperatures and stations are learnt, and named as causes', () => {
  const degC = (i: number) => 22 + 3 * Math.sin(i / 5) + (i % 7) / 3;
  const sizeAt = (i: number, noiseUm: number) => ({ sizeUm: 4 * (degC(i) - 22) + (i % 2 ? 5 : -5) + noiseUm / 2 });
  const told = batchOf(150, (i, noiseUm) => ({
    ...sizeAt(i, noiseUm),
    station: `${i % 2}`,
    machineTempsC: { machineTempBed: degC(i) },
  }));
  const result = replay(told, LIMITS);
  expect(result.corrected.rmsUm).toBeLessThan(result.ewma.rmsUm / 2);
  const causes = describeReplay(told, result).sections.find(({ title }) => title?.includes('put the error down to'));
  const [{ table }] = causes!.blocks as { table: { rows: string[][] } }[];
  expect(table.rows.slice(0, 2).map(([cause]) => cause)).toEqual(['Machine heat', 'Station']);
});

describe('gauging on request', () => {
  test('a steady process in a wide tolerance needs few readings', () => {
    const batch = batchOf(200, (i, noiseUm) => ({ sizeUm: i / 20 + noiseUm }));
    const result = replay(batch, LIMITS);
    const { asReplayed, needed } = result.onRequest;
    expect([asReplayed.readings, needed!.readings < 70]).toEqual([200, true]);
    expect(needed!.rmsUm).toBeLessThanOrEqual(1.1 * asReplayed.rmsUm);
    expect(replayReport(batch, result)).toContain(`needed ${needed!.readings} readings, not 200`);
  });

  test('a size that walks at random needs them all, however far off the first part is', () => {
    let walkUm = 200;
    const { onRequest } = replay(
      batchOf(150, (_, noiseUm) => ({ sizeUm: (walkUm += noiseUm) })),
      { ...LIMITS, maxStep: 0.3 },
    );
    expect(onRequest.asked.readings).toBeLessThan(150);
    expect(onRequest.needed).toBeUndefined();
  });
});

describe('the guards', () => {
  const far = batchOf(30, (_, noiseUm) => ({ sizeUm: 400 + noiseUm }));

  test('by default suit the batch, and the report says what a machine would need', () => {
    const result = replay(far, LIMITS);
    expect(result.guards).toEqual({ resolution: 0.001, maxStep: 0.45, maxTotal: 0.9 });
    expect(result.restraints).toMatchObject({ holds: [], heldParts: 0, stepLimitedParts: 0, totalLimitedParts: 0 });
    expect(replayReport(far, result)).toMatch(/met no limit.*takes a maxTotal of 0\.4\d* mm or more/);
    expect(replayed.restraints.heldParts).toBe(0);
  });

  test('that are given bind every method, and the report says so', () => {
    const off = batchOf(30, (_, noiseUm) => ({ sizeUm: 40 + noiseUm / 2 }));
    const result = replay(off, { ...LIMITS, maxStep: 0.008, maxTotal: 0.03 });
    expect(result.rows.slice(0, 7).map(({ offsetUm }) => offsetUm)).toEqual([0, -8, -16, -24, -30, -30, -30]);
    expect(result.restraints).toMatchObject({ stepLimitedParts: 3, totalLimitedParts: 26, furthestUm: 30 });
    expect(result.ewma.rmsUm).toBeCloseTo(result.corrected.rmsUm);
    expect(replayReport(off, result)).toMatch(/limited the offset of 3 parts.*0\.03 mm from its start, for 26 parts/s);
    expect(replayOptions.safeParse({ ...LIMITS, maxTotal: 0.0001 }).error?.issues[0].path).toEqual(['maxTotal']);
  });

  test('a hold is reported, and resumed', () => {
    const batch = batchOf(70, (i, noiseUm) => ({ sizeUm: i + noiseUm, forceN: i === 40 ? 2000 : 200 + noiseUm }));
    batch.parts.slice(40, 60).forEach((part) => delete part.sizeUm);
    const result = replay(batch, LIMITS);
    expect(result.restraints).toMatchObject({ holds: [{ part: 'P41', kind: 'tool-breakage' }], heldParts: 10 });
    expect(new Set(result.rows.slice(40, 51).map(({ offsetUm }) => offsetUm)).size).toBe(1);
    expect(replayReport(batch, result)).toContain('held for 10 parts: after part P41');
  });
});

test('no offset rests on a reading that had not arrived', () => {
  const changed = {
    ...rings,
    parts: rings.parts.map((part, i) => (i < 50 ? part : { ...part, sizeUm: part.sizeUm! + 4 })),
  };
  const [before, after] = [rings, changed].map((batch) => offsetsOf(batch, { ...RINGS, gaugeLate: 3 }));
  expect(after.slice(0, 54)).toEqual(before.slice(0, 54));
  expect(after.slice(54, 60)).not.toEqual(before.slice(54, 60));
});

test('the offsets that a batch was cut with are taken out before it is replayed', () => {
  const drifting = batchOf(80, (i, noiseUm) => ({ sizeUm: i / 2 + noiseUm }));
  const moved = (i: number) => -10 * Math.floor(i / 20);
  const adjusted = batchOf(80, (i, noiseUm) => ({ sizeUm: i / 2 + noiseUm + moved(i), offsetUm: moved(i) - 80 }));
  const [alone, byHand] = [drifting, adjusted].map((batch) => replay(batch, LIMITS));
  expect(byHand.corrected.rmsUm).toBeCloseTo(alone.corrected.rmsUm, 6);
  expect([alone.uncorrected, byHand.uncorrected?.rmsUm]).toEqual([undefined, expect.closeTo(alone.asCut.rmsUm, 6)]);
  expect(byHand.asCut.rmsUm).toBeLessThan(alone.asCut.rmsUm / 2);
});

test('a one-sided tolerance aims at its middle', () => {
  const { asCut, rows } = replay(
    batchOf(30, () => ({ sizeUm: 2.5 })),
    { lower: 0, upper: 0.025 },
  );
  expect(asCut.rmsUm).toBeCloseTo(10);
  expect(rows.at(-1)).toMatchObject({ offsetUm: 10, correctedUm: 0 });
});

test('unmeasured parts are cut but not scored, and gauging fewer parts costs accuracy', () => {
  const sparse = replay(recordBatch(RINGS, simulateBatch(RINGS, 120, { seed: 1 }), { gaugeEvery: 10 }), RINGS);
  const thinned = replay(rings, { ...RINGS, gaugeEvery: 10 });
  expect([sparse.parts, sparse.measuredParts, thinned.measuredParts]).toEqual([120, 12, 120]);
  expect(thinned.rows.map(({ offsetUm }) => offsetUm)).toEqual(sparse.rows.map(({ offsetUm }) => offsetUm));
  expect(thinned.corrected.rmsUm).toBeGreaterThan(replayed.corrected.rmsUm);
});

test('a wild reading is named, counts in the verdict as in the table, and is left out of a second pair', () => {
  const parts = rings.parts.map((part, i) => (i === 60 ? { ...part, sizeUm: 9000 } : part));
  const result = replay({ ...rings, parts }, RINGS);
  expect(result).toMatchObject({
    gain: expect.stringMatching(/none|small/),
    withoutWild: { gain: 'clear', wildParts: 1 },
  });
  expect(result.notes.join()).toContain('part P61');
  expect(result.corrected.rmsUm).toBeGreaterThan(500);
});

test('sizes that cannot be of this feature, and limits the wrong way round, are refused', () => {
  expect(() =>
    replay(
      batchOf(5, () => ({ sizeUm: 100_000 })),
      LIMITS,
    ),
  ).toThrow(/near 140 mm.* is 40 mm/);
  expect(() =>
    replay(
      batchOf(5, () => ({})),
      LIMITS,
    ),
  ).toThrow(UserError);
  expect(replayOptions.safeParse({ lower: 0.02, upper: -0.02 }).error?.issues[0].path).toEqual(['upper']);
});

test('the report shows the verdict and the methods, and a file’s text stays text', () => {
  const batch = { ...rings, source: '<script>.csv' };
  const result = replay(batch, RINGS);
  const html = replayReport(batch, result);
  for (const text of [result.verdict, 'EWMA', 'Running average', result.corrected.rmsUm.toFixed(2)])
    expect(html).toContain(text);
  expect(html).not.toMatch(/<script|NaN|undefined/);
});
