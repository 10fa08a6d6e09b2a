type Values = ArrayLike<number>;

export function sum(values: Values): number {
  let total = 0;
  // An index is several times as fast as an iterator over mixed kinds of array.
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** 0 of no values, as are the other figures here. */
export const mean = (values: Values): number => (values.length ? sum(values) / values.length : 0);

/** Of a sample: divided by one less than the count. */
export function covariance(a: Values, b: Values): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - meanA) * (b[i] - meanB);
  return a.length > 1 ? total / (a.length - 1) : 0;
}

/** The sample standard deviation. */
export const sd = (values: Values): number => Math.sqrt(covariance(values, values));

export const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));

/** Interpolated between the two nearest values. */
export function quantile(values: Values, share: number): number {
  const sorted = new Float64Array(values).sort();
  const at = share * (sorted.length - 1);
  return sorted.length ? sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) : 0;
}

export const median = (values: Values): number => quantile(values, 0.5);

/** The least and the greatest. Unlike `Math.min(...values)`, it takes any number of values. */
export function extent(values: Values): [number, number] {
  if (!values.length) return [0, 0];
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

export function range(values: Values): number {
  const [least, most] = extent(values);
  return most - least;
}

/**
 * The standard deviation about zero of the values that are not wild. It starts from the upper quartile of their
 * magnitudes, as most of a coarse gauge's may be zero.
 */
export function robustSpread(values: readonly number[]): number {
  const rough = quantile(values.map(Math.abs), 0.75) / 1.15;
  return rootMeanSquare(values.filter((value) => !rough || Math.abs(value) <= 3.5 * rough));
}

export const differences = (values: readonly number[]): number[] =>
  values.slice(1).map((value, i) => value - values[i]);
