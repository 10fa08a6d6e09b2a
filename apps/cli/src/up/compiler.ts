import { setFlagsFromString } from 'node:v8';

/**
 * Every thread has V8 compile the same libraries again, and after a start that takes a quarter of the product's
 * processor time. Most of it goes into inlining long chains of calls, which gains a message next to nothing.
 */
export function keepCompilerLight(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}
