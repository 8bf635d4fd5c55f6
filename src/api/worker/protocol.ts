// The messages between a `WorkerStore` and its thread.
import type { PlainError } from '../../common/plain-errors.js'
import type { OpenOptions } from '../options.js'

/** What the thread is started with. The options are those of `open`, less the listener, which cannot be copied. */
export interface OpenRequest {
  readonly dir: string
  readonly options: Omit<OpenOptions, 'onDeprecation'>
}

/** Asks the thread to do one kind of task. Call 0 is never sent: it is the opening of the store. */
export interface CallMessage {
  readonly id: number
  /** A key of the thread's table of tasks. */
  readonly task: string
  readonly input: unknown
  /** The memory of an `AbortFlag`, if the caller gave a signal. */
  readonly abortFlag: SharedArrayBuffer | undefined
}

/** Tells an asynchronous task, such as an import, to end. */
export interface StopMessage {
  readonly stop: number
}

/** Each call gets any number of events, and then either a result or an error. */
export type Reply = { readonly id: number } & (
  | { readonly kind: 'result'; readonly value: unknown }
  | { readonly kind: 'error'; readonly error: PlainError }
  | { readonly kind: 'event'; readonly name: string; readonly value: unknown }
  | { readonly kind: 'deprecation'; readonly message: string }
)

/** The input of the task `call`: a method of the store, such as `indices.create`, and its request as JSON text. */
export interface MethodCall {
  readonly method: string
  readonly request: string
  readonly keepsBigint: boolean
}

/** JSON text, where it says the same, takes less time to send and parse than a copy of the value. */
export type MethodResult = { readonly text: string } | { readonly value: unknown }

/** The input of the task `scan`, which gives the next hits. The first one for a `scan` holds its request. */
export interface ScanCall {
  readonly scan: number
  readonly request?: string
}

export interface ScanBatch {
  readonly hits: unknown[]
  readonly done: boolean
}
