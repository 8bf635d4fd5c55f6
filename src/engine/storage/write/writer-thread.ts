// The second thread of a large import. It inserts batches of rows while the first thread makes the next, and
// then packs the blocks while the first thread builds the indexes.
import { availableParallelism } from 'node:os'
import type { MessagePort, Worker } from 'node:worker_threads'
import { SortliteError } from '../../../common/errors.js'
import { errorFromPlain, errorToPlain, type PlainError } from '../../../common/plain-errors.js'
import { startThread } from '../../../common/threads.js'
import type { DocRange } from '../blocks/ranges.js'
import { type PackedBlock, packBlock } from '../blocks/stored-blocks.js'
import { IndexFile } from '../index-file.js'
import type { ConnectionOptions } from '../sqlite/options.js'
import type { ExpectedState, RowBatch } from './row-batch.js'

export interface WriterStart {
  readonly path: string
  readonly options: ConnectionOptions
}

interface Append {
  readonly batch: RowBatch
  readonly followsLast: boolean
  /** During a load, leave the blocks to `pack`. */
  readonly packsLast: boolean
}

/** What the thread can be asked to do. */
class Jobs {
  private readonly file: IndexFile
  /** The state in which the last batch left the index, if it was stored. */
  private afterLast: ExpectedState | undefined

  constructor(file: IndexFile) {
    this.file = file
  }

  /** As `IndexWriter.append`. To keep the order, a batch that `followsLast` is refused if that one was. */
  append({ batch, followsLast, packsLast }: Append): number | undefined {
    // The last batch may have added a codebook. That makes a new revision, for which the rows are still right.
    const start = followsLast ? this.afterLast : batch.start
    this.afterLast = undefined
    if (!start) return undefined
    const { replaced, state } = this.file.write((writer) => {
      if (packsLast && !writer.hasIndexes) writer.blocksToPack = 0
      return { replaced: writer.append({ ...batch, start }), state: writer.state }
    })
    if (replaced !== undefined) this.afterLast = { ...state }
    return replaced
  }

  /** Packs a block without storing it. */
  pack(range: DocRange): PackedBlock {
    return this.file.read((reader) => packBlock(reader, range))
  }
}

type Request = { readonly job: keyof Jobs; readonly input: unknown } | 'close'
type Reply = { readonly output?: unknown } | { readonly error: PlainError }

/** The thread's side. Its first reply says that the file is open, and each later one answers a request. */
export function serveWriter(port: MessagePort, { path, options }: WriterStart): void {
  const file = IndexFile.open(path, options)
  const jobs = new Jobs(file)
  port.postMessage({} satisfies Reply)
  port.on('message', (request: Request) => {
    if (request === 'close') {
      file.close()
      port.close()
      return
    }
    try {
      port.postMessage({ output: jobs[request.job](request.input as never) } satisfies Reply)
    } catch (error) {
      port.postMessage({ error: errorToPlain(error) } satisfies Reply)
    }
  })
}

export class WriterThread {
  private readonly worker: Worker
  private readonly exited: Promise<void>
  /** Who waits for each reply, in order. */
  private readonly waiting: ((reply: Reply) => void)[] = []
  private death: Reply | undefined

  private constructor(worker: Worker) {
    this.worker = worker
    let cause = 'it exited'
    worker.on('message', (reply: Reply) => this.waiting.shift()?.(reply))
    worker.on('error', (error) => {
      cause = error.message
    })
    this.exited = new Promise<void>((resolve) => worker.on('exit', () => resolve())).then(() => {
      const error = new SortliteError('exception', `the thread that writes has died: ${cause}`, {
        status: 500,
      })
      this.death = { error: errorToPlain(error) }
      for (const settle of this.waiting.splice(0)) settle(this.death)
    })
  }

  /** Gives `undefined` where a thread cannot start or would not help. */
  static async start(
    path: string,
    { durability, nativeBinding }: ConnectionOptions,
  ): Promise<WriterThread | undefined> {
    // A loaded addon cannot move to another thread.
    if (availableParallelism() < 2 || typeof nativeBinding === 'object') return undefined
    try {
      const start: WriterStart = { path, options: { durability, nativeBinding, unmapped: true } }
      const thread = new WriterThread(await startThread('writer', start))
      await thread.nextReply()
      return thread
    } catch {
      return undefined
    }
  }

  /** Jobs run in the order in which they are asked for. A failure may wait to be awaited. */
  run<Job extends keyof Jobs>(job: Job, input: Parameters<Jobs[Job]>[0]): Promise<ReturnType<Jobs[Job]>> {
    this.worker.postMessage({ job, input } satisfies Request)
    const reply = this.nextReply()
    reply.catch(() => {})
    return reply as Promise<ReturnType<Jobs[Job]>>
  }

  close(): Promise<void> {
    this.worker.postMessage('close' satisfies Request)
    return this.exited
  }

  private async nextReply(): Promise<unknown> {
    const reply = this.death ?? (await new Promise<Reply>((resolve) => this.waiting.push(resolve)))
    if ('error' in reply) throw errorFromPlain(reply.error)
    return reply.output
  }
}
