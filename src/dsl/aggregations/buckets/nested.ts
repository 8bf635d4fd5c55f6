import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { refuseUnknown, tokenName } from '../../../common/read.js'
import { scratchInts } from '../../../common/scratch.js'
import { isBelow } from '../../../common/source-paths.js'
import type { AggregationParser, Batch } from '../aggregation.js'
import { forIndex, IGNORE } from '../passes.js'
import { singleBucket } from './single-bucket.js'

export const parseNested: AggregationParser = (body, { name }) => {
  const path = readPath(body, name)
  if (path === undefined) throw parsingError(`Missing [path] field for nested aggregation [${name}]`)
  return {
    buckets: 'one',
    resolve(scope) {
      // Where the path is not a nested object below the rows, the bucket is empty.
      const hasObjects = scope.perIndex(
        ({ mapping }) => mapping.object(path)?.nested && isBelow(path, scope.nestedPath),
      )
      return singleBucket(scope, scope.children(path), (index, pass) => {
        if (!forIndex(hasObjects, index)) return IGNORE
        const collect = pass(index)
        return (batch) => collect(descend(batch, path))
      })
    },
  }
}

export function readPath(body: JsonObject, name: string): string | undefined {
  refuseUnknown(body, ['path'], (key, value) =>
    parsingError(`Unknown key for a ${tokenName(value)} in [${name}]: [${key}].`),
  )
  const { path } = body
  if (path === undefined || typeof path === 'string') return path
  throw parsingError(`Unexpected token ${tokenName(path)} in [${name}].`)
}

/** The batch of the nested objects within the rows, each for the owner of its row. */
export function descend(batch: Batch, path: string): Batch {
  const starts = batch.block.childStarts(path)
  let total = 0
  for (let at = 0; at < batch.rows.length; at++) {
    const row = batch.rows[at] as number
    total += (starts[row + 1] as number) - (starts[row] as number)
  }
  const rows = scratchInts(total)
  const owners = scratchInts(total)
  for (let at = 0, count = 0; at < batch.rows.length; at++) {
    const row = batch.rows[at] as number
    for (let child = starts[row] as number; child < (starts[row + 1] as number); child++) {
      rows[count] = child
      owners[count++] = batch.owners[at] as number
    }
  }
  return { block: batch.block.at(path), rows, owners, ascends: batch.ascends }
}
