import fc from 'fast-check';
import { risingOrder, weightedQuantile } from './find-cut';

test('a weighted quantile is the least value that has its share of the weight at or under it', () => {
  const bins = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 50 })), { minLength: 1 });
  const property = fc.property(bins, fc.constantFrom(0, 0.25, 0.5, 0.75, 1), (all, share) => {
    const [values, weights] = [all.map(([value]) => value), all.map(([, weight]) => weight)];
    const weightUpTo = (most: number) => all.reduce((sum, [value, weight]) => sum + (value <= most ? weight : 0), 0);
    const least = Math.min(...values.filter((value) => weightUpTo(value) >= share * weightUpTo(Infinity)));
    expect(weightedQuantile([...values.keys()], values, weights, share)).toBe(least);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('bins are put in the order of their sizes, and equal ones in their own', () => {
  const sizes = fc.array(fc.nat(1e9), { maxLength: 512, size: 'max' });
  const property = fc.property(sizes, fc.constantFrom(1e-4, 1), fc.constantFrom(3, Infinity), (whole, unit, kinds) => {
    const values = whole.map((value) => (value % kinds) * unit);
    expect(risingOrder(values)).toEqual([...values.keys()].sort((a, b) => values[a] - values[b]));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
