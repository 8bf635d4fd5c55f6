// The thread's end of a `WorkerStore`: opens the store, and runs each call that arrives as a task.
import type { MessagePort } from 'node:worker_threads'
import { isAbortable } from '../../actions/actions.js'
import { withDeadline } from '../../common/deadline.js'
import { errorToPlain } from '../../common/plain-errors.js'
import { open } from '../open.js'
import type { Store } from '../store.js'
import { AbortFlag } from './abort-flag.js'
import type { CallMessage, OpenRequest, Reply, StopMessage } from './protocol.js'

/** Does one kind of call. `input` is what the sender of that kind sends. A promise lets other calls run meanwhile. */
export type Task = (input: never, call: RunningCall) => unknown

/** Not a `SortliteError`, so that nothing takes it for the failure of one index and carries on. */
class Aborted extends Error {}

export class RunningCall {
  readonly store: Store
  private readonly id: number
  private readonly port: MessagePort
  private readonly flag: AbortFlag | undefined
  private stopper: AbortController | undefined

  constructor(store: Store, port: MessagePort, { id, abortFlag }: CallMessage) {
    this.store = store
    this.port = port
    this.id = id
    this.flag = abortFlag && new AbortFlag(abortFlag)
  }

  /** Runs a method of the store: as a read if it is one, and otherwise as a write. */
  runMethod<T>(name: string, work: () => T): T {
    if (isAbortable(name)) return this.read(work)
    this.beginWrite()
    return work()
  }

  /** Runs work that changes nothing, and so can be stopped anywhere. */
  read<T>(work: () => T): T {
    const { flag } = this
    if (!flag) return work()
    const check = (): void => {
      if (flag.aborted) throw new Aborted()
    }
    flag.beginRead()
    check()
    return withDeadline(check, work)
  }

  /** Begins asynchronous work. From now on, the caller's abort only fires the signal that this returns. */
  beginAsync(): AbortSignal {
    this.beginWrite()
    this.stopper = new AbortController()
    return this.stopper.signal
  }

  stop(): void {
    this.stopper?.abort()
  }

  emit(name: string, value: unknown): void {
    this.port.postMessage({ id: this.id, kind: 'event', name, value } satisfies Reply)
  }

  private beginWrite(): void {
    if (this.flag && !this.flag.beginWrite()) throw new Aborted()
  }
}

/** Answers the calls of `port` until the store is closed. */
export function hostStore(
  port: MessagePort,
  { dir, options }: OpenRequest,
  tasks: Record<string, Task>,
): void {
  const reply = (message: Reply): void => port.postMessage(message)
  const fail = (id: number, error: unknown): void => reply({ id, kind: 'error', error: errorToPlain(error) })
  const running = new Map<number, { call: RunningCall; answered: Promise<void> }>()
  let currentId = 0
  let store: Store
  try {
    store = open(dir, {
      ...options,
      onDeprecation: (message) => reply({ id: currentId, kind: 'deprecation', message }),
    })
  } catch (error) {
    fail(0, error)
    return
  }

  async function close(): Promise<void> {
    await Promise.all(Array.from(running.values(), ({ answered }) => answered))
    // With nothing left to listen to, the thread ends once it has answered.
    port.off('message', receive)
    store.close()
  }

  function receive(message: CallMessage | StopMessage): void {
    if ('stop' in message) {
      running.get(message.stop)?.call.stop()
      return
    }
    const { id, task, input } = message
    const call = new RunningCall(store, port, message)
    const succeed = (value: unknown): void => reply({ id, kind: 'result', value })
    currentId = id
    try {
      const result = task === 'close' ? close() : tasks[task]?.(input as never, call)
      if (result instanceof Promise) {
        const answered = result.then(succeed).catch((error) => fail(id, error))
        running.set(id, { call, answered: answered.finally(() => running.delete(id)) })
      } else succeed(result)
    } catch (error) {
      fail(id, error)
    }
  }

  port.on('message', receive)
  reply({ id: 0, kind: 'result', value: methodNames(store) })
}

/** `search`, `indices.create` and so on. */
function methodNames(object: object, prefix = ''): string[] {
  return Object.entries(object).flatMap(([key, value]) => {
    if (typeof value === 'function') return prefix + key
    return typeof value === 'object' ? methodNames(value, `${key}.`) : []
  })
}
