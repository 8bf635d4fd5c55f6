// Whether the sort keys of two indices can be merged.
import { illegalArgument } from '../../common/errors.js'
import type { ResolvedKey } from '../../dsl/sort/sort-spec.js'
import { mergeError } from '../failures.js'

interface Sorted {
  readonly keys: readonly ResolvedKey[]
}

export function checkUnsigned(a: Sorted, b: Sorted): void {
  if (a.keys.every(({ unsigned }, at) => unsigned === b.keys[at]?.unsigned)) return
  throw mergeError(
    illegalArgument(
      "Can't do sort across indices, as a field has [unsigned_long] type in one index, and different type in another index!",
    ),
  )
}

export function checkSortTypes(a: Sorted, b: Sorted): void {
  const widened = (type: string): string => (type === 'INT' ? 'LONG' : type)
  for (const [at, { name, sortType }] of a.keys.entries()) {
    const other = b.keys[at]?.sortType ?? sortType
    if (widened(sortType) === widened(other)) continue
    throw mergeError(
      illegalArgument(
        `Can't sort on field [${name}]; the field has incompatible sort types: [${sortType}] and [${other}] across shards!`,
      ),
    )
  }
}
