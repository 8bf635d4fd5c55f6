// Options that hold a signal and listeners cannot be copied to a thread. The plain data is copied, and the thread
// makes stand-ins for the rest, which send each event back.
import { illegalArgument } from '../../common/errors.js'
import { checkOptions, SIGNAL } from '../check-options.js'
import { toJson } from '../input.js'
import { fromJson } from '../output.js'
import type { Channel } from './channel.js'
import type { RunningCall } from './host.js'

export interface SplitOptions {
  readonly data: object
  /** The names of the options that are functions. */
  readonly listeners: readonly string[]
}

/** The caller's side. */
export function sendWithListeners<Result>(
  channel: Channel,
  task: string,
  options: { readonly signal?: AbortSignal | undefined },
): Promise<Result> {
  if (typeof options !== 'object' || options === null) throw illegalArgument('the options must be an object')
  const { signal, ...others } = options
  checkOptions({ signal }, { signal: SIGNAL })
  const entries = Object.entries<unknown>(others)
  const listeners = new Map(
    entries.filter((entry): entry is [string, (value: unknown) => void] => typeof entry[1] === 'function'),
  )
  const data = toJson(Object.fromEntries(entries.filter(([name]) => !listeners.has(name))))
  const input: SplitOptions = { data: fromJson(data, true) as object, listeners: [...listeners.keys()] }
  return channel.send(task, input, { signal, onEvent: (name, value) => listeners.get(name)?.(value) })
}

/** The thread's side. Whoever takes these options must check them, as it would a caller's. */
export function joinOptions<Options>({ data, listeners }: SplitOptions, call: RunningCall): Options {
  const standIns = listeners.map((name) => [name, (value: unknown) => call.emit(name, value)])
  return { ...data, ...Object.fromEntries(standIns), signal: call.beginAsync() } as Options
}
