// The mapping of a sort's throw-away index, which has only the fields that the search needs.
import { illegalArgument } from '../../common/errors.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { FileSet } from '../formats/file-set.js'
import type { RecordReader } from '../formats/record-reader.js'
import { CENTRE, chooseMapping } from '../inference/choose-mapping.js'
import { withField } from '../inference/mapping-changes.js'
import type { Survey } from '../inference/survey.js'
import type { Notes } from '../notes.js'
import type { ImportRequest, PointFields, ReadOptions } from '../options.js'
import { coordinatePairs, isCoordinateName } from '../points.js'
import { isMetadata, type NeededFields } from './needed-fields.js'

/** Stands in a search for "the point of each row", until the files have shown which field that is. */
export const ANY_POINT = '(point)'

export interface SortOptions extends ReadOptions, Pick<ImportRequest, 'types' | 'points'> {
  /** Survey every field, and not just those that the search needs, because the output wants their names or types. */
  readonly surveysAll?: boolean
}

export interface SortMapping {
  readonly mapping: Mapping
  readonly surveys: ReadonlyMap<RecordReader, Survey>
  /** The points to make for each row: those of `--point`, and one that was found for `ANY_POINT`. */
  readonly points: readonly PointFields[]
}

/** Surveys the files, chooses the fields, and prepares each reader to give just those. */
export async function mapForSort(
  empty: Mapping,
  files: FileSet,
  needed: NeededFields,
  options: SortOptions,
  notes: Notes,
): Promise<SortMapping> {
  const given = options.points ?? []
  for (const name of [...(options.types?.keys() ?? []), ...given.flatMap(({ lat, lon }) => [lat, lon])])
    needed.add(name)
  const findsPoint = needed.pointFields.has(ANY_POINT) && given.length === 0
  const surveys = await surveyFor(files, needed, findsPoint, options)
  const taken = [...needed.offered].find((name) => name !== '_id' && isMetadata(name) && needed.names(name))
  if (taken)
    throw illegalArgument(
      `a search cannot name the field [${taken}] of the files, as the name has a meaning of its own`,
    )
  const points = findsPoint ? findPoint([...surveys.values()], needed, notes) : given
  if (needed.needs(CENTRE)) needed.add('geometry')

  const types = new Map([...impliedTypes([...surveys.values()], needed), ...(options.types ?? [])])
  const chosen = chooseMapping(
    empty,
    [...surveys.values()],
    { ...options, types, points, selection: needed },
    notes,
  )
  for (const [reader, survey] of surveys) reader.prepare(chosen.convertersFor(survey))
  return { mapping: withField(chosen.mapping, '', { dynamic: false }), surveys, points }
}

async function surveyFor(
  files: FileSet,
  needed: NeededFields,
  findsPoint: boolean,
  options: SortOptions,
): Promise<Map<RecordReader, Survey>> {
  // In JSON, a field of any name may hold points.
  const surveysAll = options.surveysAll || (findsPoint && files.readers.some(({ table }) => !table))
  const wants = (path: string): boolean =>
    needed.needs(path) ||
    surveysAll ||
    (findsPoint && isCoordinateName(path)) ||
    (path === 'geometry' && needed.needs(CENTRE))
  const surveys = await files.survey({ ...options, wants }, false)
  // The other columns may show how this file writes its numbers and dates.
  const hasDoubt = [...surveys.values()].some((survey) => survey.hasDoubt)
  return hasDoubt && !surveysAll ? files.survey(options, false) : surveys
}

/** Makes the fields that hold points needed, or else returns the one pair of coordinates. */
function findPoint(surveys: readonly Survey[], needed: NeededFields, notes: Notes): PointFields[] {
  const profiles = surveys.flatMap((survey) => [...survey.profiles])
  const holders = profiles.filter(
    ([, { objects, points, shapes }]) => objects > 0 && points + shapes === objects,
  )
  for (const [path] of holders) needed.add(path)
  if (holders.length > 0) return []

  const pairs = coordinatePairs([...new Set(profiles.map(([path]) => path))])
  const [pair, another] = pairs
  if (!pair) {
    const advice =
      'name two others with --point at=LAT,LON, or a column of "lat,lon" with --near FIELD=LAT,LON'
    throw illegalArgument(`--near needs columns named lat and lon, or latitude and longitude; ${advice}`)
  }
  if (another) {
    const flags = pairs.map(({ lat, lon }) => `--point at=${lat},${lon}`)
    throw illegalArgument(`--near could mean several pairs of columns; pass ${flags.join(' or ')}`)
  }
  notes.add(`--near measures from [${pair.lat}] and [${pair.lon}]`)
  needed.add(pair.lat)
  needed.add(pair.lon)
  return [{ field: ANY_POINT, ...pair }]
}

/** The types that the search takes for granted, which inference would not choose. */
function impliedTypes(surveys: readonly Survey[], needed: NeededFields): [path: string, type: string][] {
  const has = (path: string, what: 'objects' | 'scalars'): boolean =>
    surveys.some(({ profiles }) => profiles.get(path)?.[what])
  const nested = [...needed.nestedPaths].filter((path) => has(path, 'objects'))
  const points = [...needed.pointFields].filter((path) => has(path, 'scalars') && !has(path, 'objects'))
  return [
    ...nested.map((path): [string, string] => [path, 'nested']),
    ...points.map((path): [string, string] => [path, 'geo_point']),
  ]
}
