// Paths into sub-aggregations, as `order` and `buckets_path` write them: `sales['hat']>price.avg`.
import { illegalArgument } from '../../common/errors.js'

export interface PathStep {
  readonly name: string
  /** What stands in square brackets: a metric's name, or a bucket's key in single quotes. */
  readonly key?: string
  /** What follows the last step's dot. */
  readonly metric?: string
}

export function parsePath(path: string): PathStep[] {
  const parts = path.split('>').flatMap((part) => (part.trim() === '' ? [] : [part.trim()]))
  if (parts.length === 0) throw illegalArgument(`Invalid path [${path}]`)
  return parts.map((part, at) => {
    const step = parseStep(part, at === parts.length - 1)
    if (step) return step
    throw illegalArgument(`Invalid path element [${part}] in path [${path}]`)
  })
}

function parseStep(part: string, isLast: boolean): PathStep | undefined {
  const open = part.lastIndexOf('[')
  const dot = isLast ? part.lastIndexOf('.') : -1
  if (open < 0 && dot < 0) return { name: part }
  if (open < 0) {
    return dot > 0 && dot < part.length - 1
      ? { name: part.slice(0, dot), metric: part.slice(dot + 1) }
      : undefined
  }
  const close = part.lastIndexOf(']')
  if (open === 0 || close < open + 2 || (dot < close && close !== part.length - 1)) return undefined
  const metric = dot > close ? part.slice(dot + 1) : undefined
  return { name: part.slice(0, open), key: part.slice(open + 1, close), metric }
}

/** Whether the text is a bucket's key, which stands in single quotes. */
export function isBucketKey(text: string | undefined): text is string {
  return text !== undefined && text.length > 1 && text.startsWith("'") && text.endsWith("'")
}

/** The names, keys and metric of the steps, in order. */
export function namesOf(path: readonly PathStep[]): string[] {
  return path.flatMap(({ name, key, metric }) => [name, key ?? [], metric ?? []].flat())
}
