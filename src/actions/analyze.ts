import { illegalArgument, unsupported, validationError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { readList, readString } from '../common/read.js'
import type { Session } from '../indices/session.js'
import type { Analyzer } from '../schema/analysis/analyzer.js'
import type { Mapping } from '../schema/mapping/mapping.js'
import { Settings } from '../schema/mapping/settings.js'
import { singleIndex } from './documents/get.js'
import { optionalString } from './documents/write-requests.js'
import { checkParams } from './params.js'

/** The tokens of a text, each with its position. Offsets and token types are not kept, so none are shown. */
export function analyze({ folder }: Session, params: JsonObject): JsonObject {
  checkParams(params, 'indices.analyze', ['index', 'text', 'analyzer', 'normalizer', 'field'], (key) =>
    unsupported(`[${key}] in [indices.analyze]`),
  )
  const [text, more] = readList(params.text ?? [])
  if (text === undefined) throw validationError('text is missing')
  if (more !== undefined) throw unsupported('several texts in [indices.analyze]')
  const index = optionalString(params.index, 'index')
  const mapping = index === undefined ? undefined : folder.mapping(singleIndex(folder, index).index)
  const tokens = chooseAnalyzer(params, mapping).analyze(readString(text, 'text'))
  return { tokens: tokens.map(({ term, position }) => ({ token: term, position })) }
}

function chooseAnalyzer(params: JsonObject, mapping: Mapping | undefined): Analyzer {
  const analysis = (mapping?.settings ?? Settings.parse({})).analysis
  const fieldName = params.analyzer === undefined ? optionalString(params.field, 'field') : undefined
  if (fieldName !== undefined && !mapping)
    throw illegalArgument('analysis based on a specific field requires an index')
  const field = fieldName === undefined ? undefined : mapping?.field(fieldName)
  if (field && field.kind !== 'text' && field.kind !== 'keyword') {
    throw illegalArgument(
      `Can't process field [${fieldName}], Analysis requests are only supported on tokenized fields`,
    )
  }
  const normalizer = optionalString(params.normalizer ?? field?.definition.normalizer, 'normalizer')
  const analyzer =
    optionalString(params.analyzer ?? field?.definition.analyzer, 'analyzer') ??
    (field?.kind === 'keyword' ? 'keyword' : 'default')
  const found = normalizer === undefined ? analysis.analyzer(analyzer) : analysis.normalizer(normalizer)
  if (found) return found
  throw illegalArgument(
    normalizer === undefined
      ? `failed to find analyzer [${analyzer}]`
      : `failed to find normalizer under [${normalizer}]`,
  )
}
