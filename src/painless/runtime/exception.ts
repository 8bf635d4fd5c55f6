import { SortliteError } from '../../common/errors.js'
import { JavaObject } from './value.js'

/** Every failure of a script: what `throw` throws, and what the compiler refuses a source with. */
export class JavaException extends JavaObject {
  readonly className: string
  readonly message: string | null
  /** The place in the source, set by the innermost expression that the exception passes through. */
  offset: number | undefined

  constructor(className: string, message: string | null, offset?: number) {
    super()
    this.className = className
    this.message = message
    this.offset = offset
  }

  override toString(): string {
    return this.message === null ? this.className : `${this.className}: ${this.message}`
  }
}

export function badArgument(message: string, offset?: number): JavaException {
  return new JavaException('IllegalArgumentException', message, offset)
}

export function badCast(message: string, offset?: number): JavaException {
  return new JavaException('ClassCastException', message, offset)
}

export function nullPointer(message: string): JavaException {
  return new JavaException('NullPointerException', message)
}

export function noSuchElement(message: string | null = null): JavaException {
  return new JavaException('NoSuchElementException', message)
}

/** A limit was reached. This is no `Exception`, so a script cannot catch it. */
export function limitReached(message: string): JavaException {
  return new JavaException('PainlessError', message)
}

export function checkIndex(index: number, length: number, className = 'IndexOutOfBoundsException'): number {
  if (index >= 0 && index < length) return index
  throw new JavaException(className, `Index ${index} out of bounds for length ${length}`)
}

export function checkRange(from: number, to: number, length: number, className: string): void {
  if (from < 0 || from > to || to > length) {
    throw new JavaException(className, `begin ${from}, end ${to}, length ${length}`)
  }
}

/** Gives a script's own failure its place in the source. Any other error comes back untouched. */
export function located(error: unknown, offset: number): unknown {
  // A `script_exception` is from another script, which this one has made run.
  const isOwn = error instanceof SortliteError && error.status === 400 && error.type !== 'script_exception'
  const failure = isOwn ? fromSortliteError(error) : error
  if (failure instanceof JavaException) failure.offset ??= offset
  return failure
}

function fromSortliteError(error: SortliteError): JavaException {
  const className = error.type.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())
  return new JavaException(className, error.reason)
}
