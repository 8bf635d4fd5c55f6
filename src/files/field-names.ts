// A column's field has the name in its header, unless a mapping would not take that.
import type { Notes } from './notes.js'
import type { ImportRequest } from './options.js'
import { quote } from './problems.js'

/** Makes every name one that a mapping takes. A dot means an object, so `a.b` cannot stand beside `a`. */
export function fieldNames(file: string, headings: readonly string[], notes: Notes): string[] {
  const taken = new Set<string>()
  const all = new Set(headings)
  return headings.map((heading, column) => {
    const parts = heading.split('.')
    const hasBadDot = parts.some(
      (part, at) => part.trim() === '' || (at > 0 && all.has(parts.slice(0, at).join('.'))),
    )
    const base = oneLine(hasBadDot ? withoutDots(heading) : heading) || `column_${column + 1}`
    let name = base
    for (let copy = 2; taken.has(name) || (name !== heading && all.has(name)); copy++)
      name = `${base}_${copy}`
    taken.add(name)
    if (name !== heading && heading !== '')
      notes.addForField(
        'renamed',
        name,
        `${file}: column ${column + 1}, ${quote(heading)}, is named [${name}]`,
      )
    return name
  })
}

/** The field that a user means by a column's heading, such as `No` for `No.`. Any other name stays as it is. */
export function fieldForHeading(heading: string, isField: (name: string) => boolean): string {
  return namesForHeading(heading).find(isField) ?? heading
}

/** The names that a column with this heading may have got, the heading itself first. */
export function namesForHeading(heading: string): string[] {
  const tidy = oneLine(heading.trim().normalize())
  return [...new Set([heading, tidy, withoutDots(tidy)])]
}

const withoutDots = (heading: string): string => heading.split('.').filter(Boolean).join('_')
const oneLine = (heading: string): string => heading.replace(/\s*\n\s*/g, ' ')

/** The same options, where they name a column by its heading, with the name of its field. */
export function withColumnNames<Options extends Pick<ImportRequest, 'id' | 'types' | 'points'>>(
  options: Options,
  columns: ReadonlySet<string>,
): Options {
  const field = (name: string): string => fieldForHeading(name, (spelling) => columns.has(spelling))
  const { id, types, points } = options
  return {
    ...options,
    id: id === undefined ? undefined : field(id),
    types: types && new Map([...types].map(([name, type]) => [field(name), type])),
    points: points?.map((point) => ({ ...point, lat: field(point.lat), lon: field(point.lon) })),
  }
}
