/** Set-up that several tests need, done for the first that asks, so that each of them also passes when run alone. */
export function onFirstUse<Result>(setUp: () => Promise<Result>) {
  let result: Promise<Result> | undefined;
  return () => (result ??= setUp());
}

/** An `it` for tests that each go on from the one before. One that is run alone takes the earlier steps first. */
export function story() {
  let soFar = async (): Promise<unknown> => undefined;
  const step = (name: string, test: () => Promise<unknown>) => {
    const before = soFar;
    it(name, (soFar = onFirstUse(() => before().then(test))));
  };
  return Object.assign(step, { toTheEnd: () => soFar() });
}
