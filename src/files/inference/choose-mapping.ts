import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { nearestName } from '../../common/nearest.js'
import { attempt } from '../../indices/folder.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { Notes } from '../notes.js'
import type { ImportRequest } from '../options.js'
import {
  type ConvertedField,
  type Converter,
  type Converters,
  converterFor,
  WRAPPED_VALUE,
  wrapInObject,
} from './converters.js'
import { sum } from './field-kind.js'
import { Findings } from './findings.js'
import { definitionAs, inferDefinition, lenientDefinitionAs } from './infer.js'
import { hasOwnFieldLimit, takesField, withField, withFieldLimit, withInferred } from './mapping-changes.js'
import type { Survey } from './survey.js'
import { findWideObjects, isLeftOut } from './wide-objects.js'

export interface MappingOptions extends Pick<ImportRequest, 'types' | 'id' | 'points' | 'dynamic' | 'nulls'> {
  /** Set where only some fields are to be mapped, and the others ignored. */
  readonly selection?: FieldSelection
}

export interface FieldSelection {
  /** Whether a field, or an object above one, is needed. */
  needs(path: string): boolean
  /** Whether a request names the field. Only then is a doubt about it an error, and a choice worth a note. */
  names(path: string): boolean
  /** Whether a field's words are searched. */
  searchesWords(path: string): boolean
}

export interface ChosenMapping {
  readonly mapping: Mapping
  convertersFor(survey: Survey): Converters
}

/** Adds the fields that the surveys found. `--type` comes first, then the mapping's own rules, then inference. */
export function chooseMapping(
  current: Mapping,
  surveys: readonly Survey[],
  options: MappingOptions,
  notes: Notes,
): ChosenMapping {
  const chooser = new MappingChooser(current, surveys, options, notes)
  chooser.addFields()
  notes.flush()
  return chooser
}

/** More than the surveys can find, with a sub-field for each. */
const NO_FIELD_LIMIT = 1_000_000

class MappingChooser implements ChosenMapping {
  mapping: Mapping
  private readonly surveys: readonly Survey[]
  private readonly options: MappingOptions
  private readonly notes: Notes
  private readonly seen: ReadonlySet<string>
  /** What to read a column as that the mapping has no field for. */
  private readonly unmapped = new Map<string, ConvertedField>()

  constructor(current: Mapping, surveys: readonly Survey[], options: MappingOptions, notes: Notes) {
    this.mapping = current
    this.surveys = surveys
    this.options = options
    this.notes = notes
    this.seen = new Set(surveys.flatMap((survey) => [...survey.profiles.keys()]))
  }

  addFields(): void {
    const { dynamic, selection } = this.options
    const types = this.givenTypes()
    const { settings } = this.mapping
    const limit = settings.totalFieldsLimit
    const mayRaiseLimit = !hasOwnFieldLimit(this.mapping)
    const wide = dynamic
      ? []
      : findWideObjects(this.surveys, limit - this.mapping.size).filter(({ path }) => !types.has(path))
    if (mayRaiseLimit) this.mapping = withFieldLimit(this.mapping, NO_FIELD_LIMIT)

    for (const path of new Set([...this.seen, ...types.keys()])) {
      const type = types.get(path)
      if (type) this.addGiven(path, type)
      else if (selection?.names(path) || (!isLeftOut(path, wide) && selection?.needs(path) !== false))
        this.addInferred(path)
    }
    for (const { path, keyCount } of wide) {
      if (!takesField(this.mapping, path ? `${path}.new` : 'new') && !this.mapping.object(path)) continue
      this.mapping = withField(this.mapping, path, { dynamic: false, properties: {} })
      const what = `${path ? `[${path}]` : 'the documents together'} ${path ? 'has' : 'have'} ${keyCount} or more different keys`
      this.notes.addForField(
        'wide',
        path,
        `${what}; the rare ones are stored but cannot be searched, unless --type names them`,
      )
    }

    const { size } = this.mapping
    if (size <= limit || !mayRaiseLimit) this.mapping = this.mapping.withSettings(settings)
    else {
      this.mapping = withFieldLimit(this.mapping, size + limit)
      if (!selection)
        this.notes.add(`the mapping has ${size} fields, so [index.mapping.total_fields.limit] was raised`)
    }
  }

  convertersFor(survey: Survey): Converters {
    const { mapping, options } = this
    const keeps = (name: string): boolean => options.selection?.needs(name) ?? true
    const byField = new Map<string, Converter>()
    const centres = new Map<string, string>()
    for (const [path, { scalars }] of survey.profiles) {
      if (!keeps(path)) continue
      // Any name below a `flattened` field is one of its keys, and says nothing of the values.
      const isWrapped = scalars > 0 && mapping.field(`${path}.${WRAPPED_VALUE}`)?.origin.kind === 'column'
      const field = mapping.field(path) ?? this.unmapped.get(path)
      const convert = isWrapped ? wrapInObject : converterFor(path, field, survey, options.nulls ?? [])
      if (convert) byField.set(path, convert)
      const isGeometry = path === survey.geometryField && !this.seen.has(CENTRE)
      if (isGeometry && mapping.field(CENTRE)?.kind === 'geo_point') centres.set(path, CENTRE)
    }
    return { byField, centres, keeps }
  }

  private givenTypes(): Map<string, string> {
    const { types: given = new Map(), id, points = [] } = this.options
    const { seen } = this
    checkNames('--type', [...given.keys()], seen)
    if (id !== undefined && id !== '_id') checkNames('--id', [id], seen)
    const types = new Map<string, string>(given)
    for (const { field, lat, lon } of points) {
      checkNames('--point', [lat, lon], seen)
      types.set(field, 'geo_point')
    }
    return types
  }

  private addGiven(path: string, type: string): void {
    const existing = this.mapping.field(path)?.type
    if (existing === type) return
    if (existing)
      throw illegalArgument(
        `field [${path}] is a [${existing}] already, and a field cannot change its type to [${type}]`,
      )
    const findings = new Findings(path, this.surveys, this.notes)
    const isLenient = this.options.selection && this.seen.has(path)
    const definition = isLenient ? lenientDefinitionAs(findings, type) : definitionAs(findings, type)
    this.mapping = withField(this.mapping, path, this.fitted(path, definition))
  }

  private addInferred(path: string): void {
    const { mapping, surveys, options } = this
    if (mapping.field(path)) return
    const profiles = surveys.flatMap((survey) => survey.profiles.get(path) ?? [])
    if (options.dynamic || !takesField(mapping, path)) {
      if (profiles.some(({ isTable }) => isTable)) this.unmapped.set(path, this.unmappedField(path))
      return
    }
    const objects = sum(profiles, (profile) => profile.objects)
    const scalars = sum(profiles, (profile) => profile.scalars)
    const note = (kind: string, message: string): void => {
      if (options.selection?.names(path) !== false) this.notes.addForField(kind, path, `[${path}] ${message}`)
    }
    const add = (definition: JsonObject | undefined, at = path): void => {
      this.mapping = withInferred(this.mapping, at, definition)
    }

    if (objects === 0 || scalars > objects || (scalars === objects && options.selection?.names(path))) {
      if (objects > 0) note('mostly plain', 'is sometimes an object, which is then read as its JSON text')
      add(this.scalarDefinition(path))
    } else if (profiles.some(({ shapes }) => shapes > 0)) {
      add(NOT_INDEXED)
      if (this.seen.has(CENTRE)) return
      add({ type: 'geo_point' }, CENTRE)
      note(
        'shapes',
        `has shapes other than points, which are stored as written; [${CENTRE}] has the middle of each`,
      )
    } else if (sum(profiles, ({ points }) => points) === objects) {
      add({ type: 'geo_point', ignore_malformed: scalars > 0 ? true : undefined })
    } else if (scalars === objects) {
      add(NOT_INDEXED)
      note(
        'mixed',
        `is an object as often as not, so it is stored but cannot be searched; --type ${path}=keyword makes text of it`,
      )
    } else {
      add(undefined)
      if (scalars === 0) return
      add({ type: 'keyword' }, `${path}.${WRAPPED_VALUE}`)
      note('mostly object', `is mostly an object, so its plain values are in [${path}.${WRAPPED_VALUE}]`)
    }
  }

  private scalarDefinition(path: string): JsonObject | undefined {
    const { selection } = this.options
    if (!selection) return inferDefinition(new Findings(path, this.surveys, this.notes))
    const findings = new Findings(path, this.surveys, selection.names(path) ? this.notes : undefined)
    const definition = selection.names(path)
      ? inferDefinition(findings)
      : attempt(() => inferDefinition(findings))
    // An empty column can be sorted by too.
    return this.fitted(path, definition ?? definitionAs(findings, 'keyword'))
  }

  /** Leaves out the sub-field for words, where nothing will search them. */
  private fitted(path: string, definition: JsonObject): JsonObject {
    return this.options.selection?.searchesWords(path) === false
      ? { ...definition, fields: undefined }
      : definition
  }

  /** Dynamic mapping knows nothing of `ignore_malformed` or of formats, so cells that need either stay text. */
  private unmappedField(path: string): ConvertedField {
    const findings = new Findings(path, this.surveys)
    const { type = 'keyword', format } = inferDefinition(findings) ?? {}
    return this.mapping.anonymousField(findings.hasStrays || format ? 'keyword' : String(type))
  }
}

/** The field for the middle of each GeoJSON shape. */
export const CENTRE = 'geometry_center'

const NOT_INDEXED = { type: 'object', enabled: false }

function checkNames(flag: string, names: readonly string[], seen: ReadonlySet<string>): void {
  const unknown = names.find((name) => !seen.has(name))
  if (unknown === undefined || seen.size === 0) return
  const nearest = nearestName(unknown, [...seen])
  throw illegalArgument(
    `${flag} names [${unknown}], which no row has${nearest ? `; did you mean [${nearest}]?` : ''}`,
  )
}
