/** The response of `explainSort`. `Value` is exact JSON within sortlite, and plain JavaScript for its callers. */
export type Explanation<Value> = {
  indices: IndexExplanation[]
  /** With `ids`: those documents, in the order of the sort. */
  documents?: DocumentExplanation<Value>[]
  /** With `ids`: why each of `documents` comes before the next. */
  comparisons?: Comparison[]
  /** What changes the order without an error, such as a value that `ignore_above` dropped. */
  warnings: string[]
}

export type IndexExplanation = {
  index: string
  /** The plan that found the page, and why it was chosen. */
  plan: string
  reason: string
  /** Every statement that ran, in order. A plan that gave up is listed too. */
  steps: { plan?: string; reason: string; sql: string; query_plan: string[] }[]
}

export type DocumentExplanation<Value> = {
  _index: string
  _id: string
  /** Whether the query finds it at all. */
  matches: boolean
  keys: KeyExplanation<Value>[]
}

export type KeyExplanation<Value> = {
  name: string
  order: 'asc' | 'desc'
  /** The stored values that the key looked at; none for a score or a script. */
  values: (Value | { lat: number; lon: number })[]
  /** What the mode or `missing` made of them, in words. */
  rule: string
  /** The result, as a hit's `sort` shows it. */
  sort: Value
}

export type Comparison = {
  first: string
  second: string
  /** A key's name, or `_index` or `_doc` when all keys tie. */
  decided_by: string
  reason: string
}
