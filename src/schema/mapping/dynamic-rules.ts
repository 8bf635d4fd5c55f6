import { DEFAULT_DATE_FORMAT, dateFormat } from '../../common/dates/date-format.js'
import { illegalArgument } from '../../common/errors.js'
import { isNumber, type Json, type JsonObject } from '../../common/json.js'
import { isJavaDouble, readList, readString } from '../../common/read.js'
import { LONG_MAX, LONG_MIN } from '../../common/values.js'
import {
  applyTemplate,
  DEFAULT_TYPES,
  type DetectedType,
  type DynamicTemplate,
  type NewField,
  parseDynamicTemplates,
  RUNTIME_TYPES,
} from './dynamic-templates.js'
import type { Settings } from './settings.js'

const DEFAULT_DATE_FORMATS = [DEFAULT_DATE_FORMAT, 'yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis']

const DYNAMIC_TEXT = { type: 'text', fields: { keyword: { type: 'keyword', ignore_above: 256 } } }

export function readDateFormats(value: Json, name: string): string[] {
  if (value === 'none') return []
  return readList(value).map((item) => {
    const spec = readString(item, name)
    if (spec.startsWith('epoch_'))
      throw illegalArgument(`Epoch [${spec}] is not supported as dynamic date format`)
    dateFormat(spec)
    return spec
  })
}

/** How a mapping chooses the definition of a field that it meets for the first time. */
export class DynamicRules {
  private readonly templates: readonly DynamicTemplate[]
  private readonly dateFormats: readonly string[]
  private readonly detectsNumbers: boolean

  /** `options` are the root's own, such as `date_detection`. */
  constructor(options: JsonObject, settings: Settings) {
    const {
      dynamic_templates: templates = [],
      dynamic_date_formats: formats,
      date_detection: dates = true,
    } = options
    this.templates = parseDynamicTemplates(templates, settings)
    this.dateFormats = dates ? ((formats as string[] | undefined) ?? DEFAULT_DATE_FORMATS) : []
    this.detectsNumbers = options.numeric_detection === true
  }

  /** The definition for a value that is neither null nor an array. `prefersRuntime` is `dynamic: runtime`. */
  definitionFor(value: Json, name: string, path: string, prefersRuntime = false): NewField {
    const { type, format } = this.detect(value)
    const chosen = this.fromTemplate(type, name, path) ?? defaultField(type, prefersRuntime)
    const { definition } = chosen
    const isDate = definition.type === 'date' || definition.type === 'date_nanos'
    return isDate && format !== undefined && format !== DEFAULT_DATE_FORMAT
      ? { ...chosen, definition: { format, ...definition } }
      : chosen
  }

  /** What the first matching template gives. */
  fromTemplate(type: DetectedType, name: string, path: string): NewField | undefined {
    const template = this.templates.find((each) => each.types.includes(type) && each.matches(name, path))
    return template && applyTemplate(template, name, type)
  }

  private detect(value: Json): { type: DetectedType; format?: string } {
    if (typeof value === 'boolean') return { type: 'boolean' }
    if (isNumber(value)) return { type: isWhole(value) ? 'long' : 'double' }
    if (typeof value !== 'string') return { type: 'object' }
    // A string of digits is never taken for a date.
    if (isJavaDouble(value))
      return { type: !this.detectsNumbers ? 'string' : isLongText(value) ? 'long' : 'double' }
    const format = this.dateFormats.find((spec) => dateFormat(spec).tryParse(value) !== undefined)
    return { type: format === undefined ? 'string' : 'date', format }
  }
}

function defaultField(type: DetectedType, isRuntime: boolean): NewField {
  if (isRuntime) return { definition: { type: RUNTIME_TYPES[type] ?? 'object' }, isRuntime }
  return { definition: type === 'string' ? DYNAMIC_TEXT : { type: DEFAULT_TYPES[type] }, isRuntime }
}

function isWhole(value: Json): boolean {
  return typeof value === 'bigint' || (Number.isInteger(value) && !Object.is(value, -0))
}

function isLongText(text: string): boolean {
  return /^[+-]?\d{1,19}$/.test(text) && BigInt(text) >= LONG_MIN && BigInt(text) <= LONG_MAX
}
