/**
 * Builds a value when it is first needed. Analysis is synchronous, so a stemmer or a word list is loaded inside
 * with `require`, which bundlers follow and still leave unevaluated until then.
 */
export function lazy<T>(build: () => T): () => T {
  let built: { value: T } | undefined
  return () => {
    built ??= { value: build() }
    return built.value
  }
}
