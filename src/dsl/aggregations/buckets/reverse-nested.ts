import { illegalArgument } from '../../../common/errors.js'
import { isBelow } from '../../../common/source-paths.js'
import type { AggregationParser, Batch } from '../aggregation.js'
import { forIndex, gather, IGNORE, pickRows, placesWhere } from '../passes.js'
import { withRoom } from '../values/ids.js'
import { readPath } from './nested.js'
import { singleBucket } from './single-bucket.js'

/** From nested objects up to the objects at `path` that hold them, or by default to their documents. */
export const parseReverseNested: AggregationParser = (body, { name }) => {
  const path = readPath(body, name) ?? ''
  return {
    buckets: 'one',
    resolve(scope) {
      if (!scope.ancestors.some(({ type }) => type === 'nested'))
        throw illegalArgument(
          `Reverse nested aggregation [${name}] can only be used inside a [nested] aggregation`,
        )
      const isAbove = path === scope.nestedPath || isBelow(scope.nestedPath, path)
      const hasObjects = scope.perIndex(
        ({ mapping }) => isAbove && (path === '' || mapping.object(path)?.nested),
      )
      return singleBucket(scope, scope.children(path), (index, pass) => {
        if (!forIndex(hasObjects, index)) return IGNORE
        const collect = pass(index)
        if (path === scope.nestedPath) return collect
        const ascend = ascender(path)
        return (batch) => collect(ascend(batch))
      })
    },
  }
}

/** Each owner gets a parent once, however many of its objects the owner has. */
function ascender(path: string): (batch: Batch) => Batch {
  // An owner's rows ascend, so it is enough to remember its last parent: the document's number plus 1.
  let lastParents: Int32Array = new Int32Array(0)
  return ({ block, rows, owners }) => {
    const parents = { block: block.at(path), rows: gather(block.ancestors(path), rows), owners }
    const isNew = (place: number): boolean => {
      const owner = owners[place] as number
      const parent = (parents.block.doc(parents.rows[place] as number) + 1) | 0
      lastParents = withRoom(lastParents, owner)
      if (lastParents[owner] === parent) return false
      lastParents[owner] = parent
      return true
    }
    return pickRows(parents, placesWhere(rows.length, isNew))
  }
}
