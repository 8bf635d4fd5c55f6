import { sessionOf } from '../../api/perform.js'
import type { Store } from '../../api/store.js'
import { SortliteError } from '../../common/errors.js'
import { attempt } from '../../indices/folder.js'
import type { Session } from '../../indices/session.js'
import { InputFile } from '../bytes/input-file.js'
import { checkTableOptions, openReader } from '../formats/open-reader.js'
import { type FileRecord, placeOf, type RecordReader } from '../formats/record-reader.js'
import { chooseMapping } from '../inference/choose-mapping.js'
import { Survey } from '../inference/survey.js'
import type { ImportOptions, ImportSummary, Progress } from '../options.js'
import { badRow, importError, type Place } from '../problems.js'
import { type Loaded, orRefusal, type Refusal } from './load.js'
import { Loader } from './loader.js'
import { RejectsFile } from './rejects.js'
import { ImportTarget } from './target.js'
import { writeMaker } from './writes.js'

/**
 * Streams files into an index. The summary says what was stored, also when the import ends in a `failure`.
 *
 * Inference needs a survey: a first pass over all the input. JSON that goes into a mapping is stored at
 * once instead, and surveyed only if a document turns out to have a field that the mapping lacks.
 */
export async function importFiles(store: Store, options: ImportOptions): Promise<ImportSummary> {
  return new Import(sessionOf(store), options).run()
}

class Import {
  private readonly session: Session
  private readonly options: ImportOptions
  private readonly sources: InputFile[] = []
  private readonly inputs: RecordReader[] = []
  private readonly notes = new Set<string>()
  private readonly counts = { stored: 0, replaced: 0, deleted: 0, rejected: 0 }
  private readonly note = (message: string): void => void this.notes.add(message)
  private last: Place | undefined
  private target: ImportTarget | undefined
  private rejects: RejectsFile | undefined
  private isSurveyed = false

  constructor(session: Session, options: ImportOptions) {
    this.session = session
    this.options = options
  }

  async run(): Promise<ImportSummary> {
    const started = performance.now()
    let failure: SortliteError | undefined
    try {
      await this.openInputs()
      this.target = new ImportTarget(this.session, this.options, this.note)
      await this.load(this.target)
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      failure = error
      // The first failure is the one to report, and the next open finishes what cannot be done here.
      attempt(() => this.target?.discardIfUnused())
      attempt(() => this.target?.file.finishLoad())
    } finally {
      this.rejects?.close()
      for (const source of this.sources) await source.close()
    }
    const mapping = attempt(() => this.target?.mapping.toJson())
    const milliseconds = performance.now() - started
    return { ...this.counts, last: this.last, milliseconds, mapping, notes: [...this.notes], failure }
  }

  private async openInputs(): Promise<void> {
    const { options } = this
    for (const path of options.files) {
      const source = await InputFile.open(path, options.stdin)
      this.sources.push(source)
      this.inputs.push(await openReader(source, options, this.note))
    }
    checkTableOptions(this.inputs, options)
    if (options.rejects !== undefined) this.rejects = new RejectsFile(options.rejects, options.files)
  }

  private async load(target: ImportTarget): Promise<void> {
    const { options } = this
    const isUnmapped = !options.dynamic && target.mapping.size === 0
    const namesTypes = Boolean(options.types?.size || options.points?.length)
    if (isUnmapped || namesTypes || this.inputs.some((input) => input.delimiter)) await this.survey(target)
    const makeWrite = writeMaker(options, target.wholeFields, target.routing)
    const loader = new Loader({
      file: () => target.file,
      inputBytes: this.totalBytes,
      mayGrow: () => this.isSurveyed || options.dynamic === true,
      onNewField: () => this.survey(target),
    })
    try {
      for await (const [input, rows] of this.batches('storing')) {
        await loader.add({
          rows,
          toWrite: (row) => makeWrite(input.operation(row)),
          carriesOn: this.rejects !== undefined,
          account: (loaded) => this.account(input, loaded),
        })
      }
      await loader.finish(() =>
        options.onProgress?.({ phase: 'indexing', share: 1, rows: this.counts.stored }),
      )
    } finally {
      await loader.close()
    }
  }

  private async survey(target: ImportTarget): Promise<void> {
    const { options } = this
    const surveys = new Map(
      this.inputs.map((input) => [input, new Survey(input.name, input.delimiter, options)]),
    )
    for await (const [input, rows] of this.batches('reading')) {
      const observe = (row: FileRecord): void => input.observe(row, surveys.get(input) as Survey)
      for (const row of rows) {
        const error = orRefusal(observe, row)
        if (error && !this.rejects) throw refused(input, { row, error })
      }
    }
    target.changeMapping((current) => {
      const chosen = chooseMapping(current, [...surveys.values()], options, this.note)
      for (const [input, survey] of surveys) input.prepare?.(survey, chosen.fieldOf)
      return chosen.mapping
    })
    this.isSurveyed = true
  }

  private account(input: RecordReader, { results, refusals, last }: Loaded): void {
    const { counts, rejects } = this
    counts.stored += results.created + results.updated
    counts.replaced += results.updated
    counts.deleted += results.deleted
    if (last) this.last = placeOf(input, last)
    const [first] = refusals
    if (!first) return
    if (!rejects) throw refused(input, first)
    counts.rejected += refusals.length
    rejects.add(
      input,
      refusals.map(({ row }) => row),
    )
    for (const refusal of refusals) this.options.onReject?.(refused(input, refusal).reason)
  }

  private get totalBytes(): number {
    return this.sources.reduce((sum, { size }) => sum + size, 0)
  }

  private async *batches(phase: Progress['phase']): AsyncGenerator<[RecordReader, FileRecord[]]> {
    const { signal, onProgress } = this.options
    const { totalBytes } = this
    let before = 0
    let count = 0
    for (const [at, input] of this.inputs.entries()) {
      let read = 0
      for await (const rows of input.rows((bytes) => {
        read = bytes
      })) {
        if (signal?.aborted) throw importError({ file: input.name }, 'the import was interrupted')
        if (rows.length > 0) yield [input, rows]
        count += rows.length
        onProgress?.({ phase, share: (before + read) / totalBytes, rows: count })
      }
      before += this.sources[at]?.size ?? 0
    }
  }
}

function refused(input: RecordReader, { row, error }: Refusal): SortliteError {
  return badRow(placeOf(input, row), error)
}
