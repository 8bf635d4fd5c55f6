/** JSON as plain JavaScript. Errors are public, so they hold none of the classes that keep JSON exact. */
type Detail = null | boolean | number | string | Detail[] | Details

export type Details = { [key: string]: Detail | undefined }

export interface ErrorOptions {
  /** The HTTP status that Elasticsearch answers with. Default: 400. */
  readonly status?: number
  /** Shown as `caused_by`. */
  readonly cause?: SortliteError
  /** Further members of the error object, such as `index` or `script_stack`. */
  readonly details?: Details
  /** Shown as `root_cause`. Default: the innermost cause that is not one of Java's own exceptions. */
  readonly rootCauses?: readonly SortliteError[]
}

/** One exception in an error body. */
export type ErrorCause = Details & { type: string; reason: string; caused_by?: ErrorCause }

/** The body that Elasticsearch answers a failed request with. */
export type ErrorBody = { error: ErrorCause & { root_cause: ErrorCause[] }; status: number }

// Elasticsearch looks for a root cause among its own exceptions only.
const JAVA_TYPES =
  /^(illegal_(argument|state)|number_format|null_pointer|arithmetic|class_cast|date_time(_parse)?|input_coercion|named_object_not_found|json_\w+|\w*index_out_of_bounds|unsupported_operation)_exception$/

/**
 * Every failure of sortlite, with the `status`, `type`, `reason` and `body` that Elasticsearch gives.
 *
 * ```ts
 * try {
 *   store.search({ index: 'nowhere' })
 * } catch (error) {
 *   if (error instanceof SortliteError) error.type // 'index_not_found_exception'
 * }
 * ```
 */
export class SortliteError extends Error {
  override readonly name = 'SortliteError'
  readonly type: string
  readonly reason: string
  readonly status: number
  override readonly cause: SortliteError | undefined
  readonly #options: ErrorOptions

  constructor(type: string, reason: string, options: ErrorOptions = {}) {
    const inner = options.rootCauses?.[0] ?? options.cause
    super(inner && inner.reason !== reason ? `${type}: ${reason} (${inner.message})` : `${type}: ${reason}`)
    this.type = type
    this.reason = reason
    this.status = options.status ?? 400
    this.cause = options.cause
    this.#options = options
  }

  get body(): ErrorBody {
    const roots = this.rootCauses().map((root) => root.#alone())
    return { error: { root_cause: roots, ...this.toJSON() }, status: this.status }
  }

  /** This error and its causes, as they appear in a bulk item or a shard failure. */
  toJSON(): ErrorCause {
    // Not `this.cause`, which test runners replace with a plain copy before they report an error.
    const { cause } = this.#options
    return cause ? { ...this.#alone(), caused_by: cause.toJSON() } : this.#alone()
  }

  /** @internal */
  rootCauses(): readonly SortliteError[] {
    if (this.#options.rootCauses) return this.#options.rootCauses
    // Whatever made a script fail, the place in the script says more.
    if (this.type === 'script_exception') return [this]
    const opaque = !this.cause || isJavaException(this.cause) || isJavaException(this)
    return opaque ? [this] : this.cause.rootCauses()
  }

  #alone(): ErrorCause {
    return { type: this.type, reason: this.reason, ...this.#options.details }
  }
}

export function isJavaException(error: SortliteError): boolean {
  return JAVA_TYPES.test(error.type)
}

export function illegalArgument(reason: string, cause?: SortliteError): SortliteError {
  return new SortliteError('illegal_argument_exception', reason, { cause })
}

/** A malformed query or search body. */
export function parsingError(reason: string, cause?: SortliteError): SortliteError {
  return new SortliteError('parsing_exception', reason, { cause })
}

/** Malformed JSON, or a bad member of an object that Elasticsearch reads with an `ObjectParser`. */
export function contentError(reason: string, cause?: SortliteError): SortliteError {
  return new SortliteError('x_content_parse_exception', reason, { cause })
}

/** An unreadable value, such as a date or a point. */
export function parseError(reason: string, cause?: SortliteError): SortliteError {
  return new SortliteError('parse_exception', reason, { cause })
}

export function numberFormatError(text: string): SortliteError {
  return new SortliteError('number_format_exception', `For input string: "${text}"`)
}

export function validationError(...problems: string[]): SortliteError {
  const list = problems.map((problem, at) => `${at + 1}: ${problem};`).join('')
  return new SortliteError('action_request_validation_exception', `Validation Failed: ${list}`)
}

/** A request that does not fit one index's mapping. */
export function queryShardError(
  index: { readonly name: string; readonly uuid: string },
  reason: string,
  cause?: SortliteError,
): SortliteError {
  const details = { index_uuid: index.uuid, index: index.name }
  return new SortliteError('query_shard_exception', reason, { cause, details })
}

export function indexNotFound(name: string): SortliteError {
  const details = { 'resource.type': 'index_or_alias', 'resource.id': name, index_uuid: '_na_', index: name }
  return new SortliteError('index_not_found_exception', `no such index [${name}]`, { status: 404, details })
}

/** Something that Elasticsearch has and sortlite refuses by name: `unsupported('the [fuzzy] query')`. */
export function unsupported(what: string): SortliteError {
  return illegalArgument(`sortlite does not support ${what}`)
}

/** Whether the error is such a refusal, which no leniency may hide. */
export function isUnsupported(error: SortliteError): boolean {
  return error.reason.startsWith(unsupported('').reason)
}
