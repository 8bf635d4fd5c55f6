// Once a script is bound to an index, its `params` and the types of its fields are known. So `params.factor`
// compiles to a constant, and `doc['price'].value` to one unboxed read.
import { SortliteError } from '../../common/errors.js'
import {
  asDef,
  boxed,
  type Code,
  constant,
  knownDef,
  placed,
  type Run,
  typed,
} from '../../painless/compiler/code.js'
import { JavaException } from '../../painless/runtime/exception.js'
import { JavaMap } from '../../painless/runtime/maps.js'
import { unbox } from '../../painless/runtime/numbers.js'
import type { Value } from '../../painless/runtime/value.js'
import { DocValues, missingValue } from './doc-values.js'
import { DocLookup, FieldAccessor, Params } from './document.js'

export function specializeMethod(
  receiver: Value,
  name: string,
  args: readonly Code[],
  at: number,
): Code | undefined {
  const known = constantsOf(args)
  if (!known) return undefined
  const [first = null] = known
  if (receiver instanceof DocValues) return onDocValues(receiver, name, args, at)
  if (receiver instanceof FieldAccessor && name === 'get' && known.length === 1)
    return onField(receiver, first, at)
  if (!(receiver instanceof JavaMap) || known.length !== 1 || !isFixed(receiver, first)) return undefined
  if (name === 'containsKey') return constant('boolean', receiver.has(first))
  return name === 'get' ? ifItWorks(() => knownDef(receiver.get(first))) : undefined
}

/** `field('f')` and `$('f', fallback)`. */
export function specializeFunction(
  doc: DocLookup,
  name: string,
  args: readonly Code[],
  at: number,
): Code | undefined {
  const [fieldName, fallback] = args
  if ((name !== 'field' && name !== '$') || !fieldName?.constant) return undefined
  const field = ifItWorks(() => new FieldAccessor(String(fieldName.run()), doc))
  if (!field || !fallback) return field && knownDef(field)
  const other = boxed(fallback)
  return (
    (fallback.constant && onField(field, other(), at)) ||
    typed(
      'def',
      placed(at, () => field.get(0, other())),
    )
  )
}

function constantsOf(args: readonly Code[]): Value[] | undefined {
  return args.every((arg) => arg.constant) ? args.map((arg) => boxed(arg)()) : undefined
}

function isFixed(map: JavaMap, key: Value): boolean {
  return map instanceof Params ? key !== '_source' : map.frozen || map instanceof DocLookup
}

/** A read that fails, as of an unmapped field, is left to fail when and if the script gets to it. */
function ifItWorks<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof JavaException || error instanceof SortliteError) return undefined
    throw error
  }
}

function onDocValues(
  values: DocValues,
  name: string,
  [index]: readonly Code[],
  at: number,
): Code | undefined {
  const { cursor } = values
  if (name === 'size' || name === 'getLength') return typed('int', () => cursor.size())
  if (name === 'isEmpty') return typed('boolean', () => cursor.size() === 0)
  if (name === 'getValue') return typed(values.elementType, firstValue(values, at))
  if (name !== 'get' || index?.held !== 'int') return undefined
  const position = Number(index.run())
  return typed(
    values.elementType,
    placed(at, () => values.read(position)),
  )
}

function firstValue(values: DocValues, at: number): Run {
  const { cursor } = values
  if (values.decode) return placed(at, () => values.read(0))
  return () => {
    if (cursor.size() === 0) throw missingValue(at)
    return cursor.get(0)
  }
}

function onField({ values, numberType }: FieldAccessor, fallback: Value, at: number): Code | undefined {
  if (!values) return knownDef(fallback)
  const other = numberType && ifItWorks(() => unbox(fallback, numberType, true))
  if (!numberType || other === undefined) return undefined
  const first = firstValue(values, at)
  return asDef(typed(numberType, () => (values.cursor.size() === 0 ? other : first())))
}
