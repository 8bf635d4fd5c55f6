import { SortliteError } from '../../common/errors.js'
import { JavaException, limitReached } from '../../painless/runtime/exception.js'
import { parseProgram } from '../../painless/syntax/parser.js'

/** A script's source, and how errors call it: by its id if it is stored, else by the source itself. */
export interface NamedSource {
  readonly source: string
  readonly name: string
}

type Phase = 'compile' | 'runtime'

/** How far to either side of a compile error the source is quoted. */
const MARGIN = 25

/** Elasticsearch's `script_exception` for a script's own failure. Any other error comes back untouched. */
export function scriptError({ source, name }: NamedSource, phase: Phase, error: unknown): unknown {
  const failure = isStackOverflow(error)
    ? limitReached('The script or its data is nested too deeply.')
    : error
  if (!(failure instanceof JavaException)) return error

  const offset = failure.offset ?? 0
  const [start, end] = phase === 'compile' ? around(source, offset) : statementAt(source, offset)
  const before = phase === 'compile' && start > 0 ? '... ' : ''
  const after = phase === 'compile' && end < source.length ? ' ...' : ''
  const pointer = `${' '.repeat(before.length + offset - start)}^---- HERE`
  const details = {
    script_stack: [before + source.slice(start, end) + after, pointer],
    script: name,
    lang: 'painless',
    position: { offset, start, end },
  }
  const type = failure.className.replace(/\B[A-Z]/g, '_$&').toLowerCase()
  const cause = new SortliteError(type, failure.message ?? type)
  return new SortliteError('script_exception', `${phase} error`, { details, cause })
}

export function compiling<T>(script: NamedSource, compile: () => T): T {
  try {
    return compile()
  } catch (error) {
    throw scriptError(script, 'compile', error)
  }
}

/** A list that holds itself has no end to its text or hash code, in Java either. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack')
}

function around(source: string, offset: number): [number, number] {
  return [Math.max(0, offset - MARGIN), Math.min(source.length, offset + MARGIN)]
}

function statementAt(source: string, offset: number): [number, number] {
  const starts = parseProgram(source).statementStarts
  return [
    starts.findLast((start) => start <= offset) ?? 0,
    starts.find((start) => start > offset) ?? source.length,
  ]
}
