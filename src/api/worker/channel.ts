// The caller's end of a store's thread: sends calls, and settles their promises.
import type { Worker } from 'node:worker_threads'
import { SortliteError } from '../../common/errors.js'
import { errorFromPlain } from '../../common/plain-errors.js'
import { storeClosed } from '../closed.js'
import { AbortFlag } from './abort-flag.js'
import type { CallMessage, OpenRequest, Reply, StopMessage } from './protocol.js'

export interface SendOptions {
  /** Aborts a call that is queued or reading, and tells an asynchronous task to end. */
  readonly signal?: AbortSignal | undefined
  /** Hears of the task's events. If it throws, the task is told to end and the call fails with that error. */
  readonly onEvent?: (name: string, value: unknown) => void
}

interface PendingCall {
  resolve(value: unknown): void
  reject(error: unknown): void
  readonly onEvent: SendOptions['onEvent']
  /** What a listener has thrown. The call fails with it once the thread has answered. */
  listenerError?: { readonly thrown: unknown }
}

const channels = new WeakMap<object, Channel>()

/** The channel of a `WorkerStore`, or `undefined` for anything else. */
export function channelOf(store: object): Channel | undefined {
  return channels.get(store)
}

export function attachChannel(store: object, channel: Channel): void {
  channels.set(store, channel)
}

export function cancelled(): SortliteError {
  return new SortliteError('task_cancelled_exception', 'the call was aborted')
}

export class Channel {
  readonly request: OpenRequest
  /** The names of the store's methods, once it is open. */
  readonly opened: Promise<string[]>
  /** Resolves when the thread has ended, for whatever reason. */
  readonly ended: Promise<void>
  private readonly worker: Worker
  private readonly onDeprecation: ((message: string) => void) | undefined
  /** The calls that the thread has not answered yet, aborted ones included. */
  private readonly pending = new Map<number, PendingCall>()
  private lastId = 0
  /** Makes the error for a new call, once the store is closing or the thread has died. */
  private refusal: (() => SortliteError) | undefined

  constructor(worker: Worker, request: OpenRequest, onDeprecation?: (message: string) => void) {
    this.worker = worker
    this.request = request
    this.onDeprecation = onDeprecation
    this.opened = new Promise((resolve, reject) =>
      this.pending.set(0, { resolve, reject, onEvent: undefined }),
    )
    worker.on('message', (reply: Reply) => this.receive(reply))
    let crash: Error | undefined
    worker.on('error', (error) => {
      crash = error
    })
    this.ended = new Promise((resolve) => {
      worker.once('exit', (code) => {
        this.rejectPending(crash?.message ?? `it exited with code ${code}`)
        resolve()
      })
    })
  }

  /** Whether a new call might have to wait for an earlier one. */
  get busy(): boolean {
    return this.pending.size > 0
  }

  get isOpen(): boolean {
    return this.refusal === undefined
  }

  assertOpen(): void {
    if (this.refusal) throw this.refusal()
  }

  /** The thread takes calls in the order in which they are sent. `Result` is whatever the task returns. */
  send<Result>(task: string, input: unknown, { signal, onEvent }: SendOptions = {}): Promise<Result> {
    let stopListening = (): void => {}
    const answered = new Promise<Result>((resolve, reject) => {
      this.assertOpen()
      if (signal?.aborted) throw cancelled()
      const id = ++this.lastId
      const flag = signal && new AbortFlag()
      this.post({ id, task, input, abortFlag: flag?.memory })
      // Like a `Store`, an idle one does not keep the process alive.
      if (this.pending.size === 0) this.worker.ref()
      this.pending.set(id, { resolve, reject, onEvent })

      const abort = (): void => (flag?.abort() ? reject(cancelled()) : this.post({ stop: id }))
      signal?.addEventListener('abort', abort)
      stopListening = () => signal?.removeEventListener('abort', abort)
    })
    return signal ? answered.finally(stopListening) : answered
  }

  /** Lets the thread answer the calls that were sent, close the store and end. */
  async close(): Promise<void> {
    const closed = this.isOpen ? this.send('close', undefined) : undefined
    this.refusal = () => storeClosed(this.request.dir)
    this.worker.ref()
    try {
      await closed
    } finally {
      await this.ended
    }
  }

  private post(message: CallMessage | StopMessage): void {
    this.worker.postMessage(message)
  }

  private receive(reply: Reply): void {
    const { id } = reply
    const call = this.pending.get(id)
    if (!call) {
      // Only a deprecation from an asynchronous task can come after its call was answered.
      if (reply.kind === 'deprecation') this.onDeprecation?.(reply.message)
      return
    }
    switch (reply.kind) {
      case 'event':
        this.notify(id, call, () => call.onEvent?.(reply.name, reply.value))
        break
      case 'deprecation':
        this.notify(id, call, () => this.onDeprecation?.(reply.message))
        break
      case 'result':
        this.settle(id, call, () => call.resolve(reply.value))
        break
      case 'error':
        this.settle(id, call, () => call.reject(errorFromPlain(reply.error)))
        break
      default:
        reply satisfies never
    }
  }

  private settle(id: number, call: PendingCall, answer: () => void): void {
    this.pending.delete(id)
    if (this.pending.size === 0 && this.isOpen) this.worker.unref()
    if (call.listenerError) call.reject(call.listenerError.thrown)
    else answer()
  }

  private notify(id: number, call: PendingCall, listener: () => void): void {
    if (call.listenerError) return
    try {
      listener()
    } catch (thrown) {
      call.listenerError = { thrown }
      this.post({ stop: id })
    }
  }

  private rejectPending(why: string): void {
    const reason = `the thread of the store [${this.request.dir}] has died: ${why}`
    const died = (): SortliteError => new SortliteError('worker_died_exception', reason, { status: 500 })
    this.refusal ??= died
    for (const call of this.pending.values()) call.reject(died())
    this.pending.clear()
  }
}
