import { SortliteError } from '../../common/errors.js'
import { isObject, type Json, member } from '../../common/json.js'
import { attempt } from '../../indices/folder.js'
import type { Session } from '../../indices/session.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import { withColumnNames } from '../field-names.js'
import { FileSet } from '../formats/file-set.js'
import { placeOf, type RecordReader } from '../formats/record-reader.js'
import { CENTRE, chooseMapping } from '../inference/choose-mapping.js'
import { Notes } from '../notes.js'
import type { ImportRequest, ImportSummary } from '../options.js'
import { badRow, type FilePlace } from '../problems.js'
import type { Loaded, Refusal } from './load.js'
import { Loader } from './loader.js'
import { RejectsFile } from './rejects.js'
import { existingIndex, type Staging, stage } from './staging.js'
import { ImportTarget } from './target.js'
import { writeMaker } from './writes.js'

/**
 * Streams files into an index. The summary says what was stored, also when the import ends in a `failure`.
 *
 * Inference needs a survey: a first pass over all the input. JSON that goes into a mapping is stored at
 * once instead, and surveyed only if a document turns out to have a field that the mapping lacks.
 */
export async function runImport(session: Session, request: ImportRequest): Promise<ImportSummary> {
  const started = performance.now()
  const notes = new Notes(request.onNote)
  let existing = 0
  let staging: Staging | undefined
  let work: Import | undefined
  let failure: SortliteError | undefined
  let mapping: Mapping | undefined
  try {
    const index = existingIndex(session, request.index)
    if (index !== undefined) existing = session.folder.file(index).read(({ docCount }) => docCount)
    staging = stage(session, request, notes.add)
    work = new Import(staging.session, staging.request, notes)
    mapping = await work.run()
    staging.commit()
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    failure = error
    mapping = staging?.keepsPartialWork ? work?.recover() : undefined
  } finally {
    staging?.close()
  }
  notes.flush()
  const counts = work && (!failure || staging?.keepsPartialWork) ? work.counts : NOTHING
  const milliseconds = performance.now() - started
  return { ...counts, existing, milliseconds, mapping: mapping?.toJson(), notes: notes.told, failure }
}

interface Counts {
  stored: number
  replaced: number
  deleted: number
  rejected: number
  last?: FilePlace
}

const NOTHING: Readonly<Counts> = { stored: 0, replaced: 0, deleted: 0, rejected: 0 }

class Import {
  readonly counts: Counts = { ...NOTHING }
  private readonly session: Session
  private readonly notes: Notes
  private readonly files: FileSet
  private request: ImportRequest
  private target: ImportTarget | undefined
  private rejects: RejectsFile | undefined
  private isSurveyed = false

  constructor(session: Session, request: ImportRequest, notes: Notes) {
    this.session = session
    this.request = request
    this.notes = notes
    this.files = new FileSet({ ...request, isMapped: mappedPaths(session, request) })
  }

  /** Returns the mapping that the index has afterwards. */
  async run(): Promise<Mapping> {
    try {
      await this.files.open(this.notes)
      this.request = withColumnNames(this.request, this.files.columnNames)
      const { rejects, dryRun, files } = this.request
      if (rejects !== undefined && !dryRun) this.rejects = new RejectsFile(rejects, files)
      this.target = new ImportTarget(this.session, this.request, this.notes.add)
      await this.load(this.target)
      return this.target.mapping
    } finally {
      this.rejects?.close()
      this.files.close()
    }
  }

  /** Tidies up after a failure, and returns the mapping of the index if that is left. */
  recover(): Mapping | undefined {
    // The first failure is the one to report, and the next open finishes what cannot be done here.
    attempt(() => this.target?.discardIfUnused())
    attempt(() => this.target?.file.finishLoad())
    return attempt(() => this.target?.mapping)
  }

  private async load(target: ImportTarget): Promise<void> {
    const { request, files } = this
    if (this.needsSurvey(target.mapping)) await this.survey(target)
    const makeWrite = writeMaker(request, target.wholeFields, target.routing)
    const loader = new Loader({
      file: () => target.file,
      inputBytes: files.totalBytes,
      willFinish: true,
      mayGrow: () => this.isSurveyed || request.dynamic === true,
      onNewField: () => this.survey(target),
    })
    try {
      for await (const [reader, rows] of files.batches('storing')) {
        await loader.add({
          rows,
          toWrite: (record) => makeWrite(reader.operation(record)),
          carriesOn: request.rejects !== undefined,
          account: (loaded) => this.account(reader, loaded),
        })
      }
      await loader.finish(() =>
        request.onProgress?.({ phase: 'indexing', share: 1, rows: this.counts.stored }),
      )
    } finally {
      await loader.close()
    }
  }

  private needsSurvey(mapping: Mapping): boolean {
    const { dynamic, types, points, nulls, decimal, mapping: given } = this.request
    if (types?.size || points?.length || nulls?.length || decimal) return true
    if (this.files.readers.some(({ table }) => table)) return true
    if (dynamic) return false
    // Inference marks the fields whose JSON it rewrote in this way. Unconverted, such values would count as missing.
    const hasLenientField = (): boolean =>
      mapping.fieldNames('*').some((name) => mapping.field(name)?.definition.ignore_malformed === true)
    return mapping.size === 0 || (!given && (mapping.field(CENTRE) !== undefined || hasLenientField()))
  }

  private async survey(target: ImportTarget): Promise<void> {
    const { request } = this
    const surveys = await this.files.survey(
      { ...request, keepsSpelling: true },
      request.rejects !== undefined,
    )
    target.changeMapping((current) => {
      const chosen = chooseMapping(current, [...surveys.values()], request, this.notes)
      for (const [reader, survey] of surveys) reader.prepare(chosen.convertersFor(survey))
      return chosen.mapping
    })
    this.isSurveyed = true
  }

  private account(reader: RecordReader, { results, refusals, last }: Loaded): void {
    const { counts, request } = this
    counts.stored += results.created + results.updated
    counts.replaced += results.updated
    counts.deleted += results.deleted
    if (last) counts.last = placeOf(reader, last)
    const [first] = refusals
    if (!first) return
    if (request.rejects === undefined) throw refused(reader, first)
    counts.rejected += refusals.length
    this.rejects?.add(
      reader,
      refusals.map(({ row }) => row),
    )
    for (const refusal of refusals) request.onReject?.(refused(reader, refusal).reason)
  }
}

function refused(reader: RecordReader, { row, error }: Refusal): SortliteError {
  return badRow(placeOf(reader, row), error)
}

/** Tells the paths that the index, `--mapping` or `--type` has a field or an object for. */
function mappedPaths(
  session: Session,
  { index, mapping: body, types }: ImportRequest,
): (path: string) => boolean {
  const existing = existingIndex(session, index)
  const mapping = existing === undefined ? undefined : session.folder.mapping(existing)
  const child = (definition: Json | undefined, name: string): Json | undefined =>
    isObject(definition) && isObject(definition.properties) ? member(definition.properties, name) : undefined
  return (path) =>
    Boolean(mapping?.field(path) ?? mapping?.object(path) ?? path.split('.').reduce(child, body?.mappings)) ||
    [...(types?.keys() ?? [])].some((field) => `${field}.`.startsWith(`${path}.`))
}
