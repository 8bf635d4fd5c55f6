// A message between threads loses an error's class and members, so errors travel as plain data.
import { type Details, SortliteError } from './errors.js'

export interface PlainError {
  readonly type: string
  readonly reason: string
  readonly message: string
  readonly status: number
  readonly details: Details
  readonly cause?: PlainError
  /** Absent if the error is its own root cause. */
  readonly rootCauses?: readonly PlainError[]
}

/** What is not a `SortliteError` is a bug, and so becomes one with status 500. */
export function errorToPlain(thrown: unknown): PlainError {
  const error =
    thrown instanceof SortliteError ? thrown : new SortliteError('exception', String(thrown), { status: 500 })
  const { type, reason, caused_by: _, ...details } = error.toJSON()
  const { message, status, cause } = error
  const roots = error.rootCauses()
  return {
    type,
    reason,
    message,
    status,
    details,
    cause: cause && errorToPlain(cause),
    rootCauses: roots.includes(error) ? undefined : roots.map(errorToPlain),
  }
}

export function errorFromPlain(plain: PlainError): SortliteError {
  const { type, reason, message, status, details, cause, rootCauses } = plain
  const options = {
    status,
    details,
    cause: cause && errorFromPlain(cause),
    rootCauses: rootCauses?.map(errorFromPlain),
  }
  return Object.assign(new SortliteError(type, reason, options), { message })
}
