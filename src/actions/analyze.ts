import { illegalArgument, SortliteError, unsupported, validationError } from '../common/errors.js'
import { isObject, type Json, type JsonObject } from '../common/json.js'
import { readList, readString } from '../common/read.js'
import type { Analyzer, Token } from '../schema/analysis/analyzer.js'
import { ChainAnalyzer } from '../schema/analysis/chain.js'
import { ChainBuilder, type Reference } from '../schema/analysis/chain-builder.js'
import { normalizerOf } from '../schema/analysis/registry.js'
import type { Mapping } from '../schema/mapping/mapping.js'
import { Settings } from '../schema/mapping/settings.js'
import type { Action } from './action.js'
import { singleIndex } from './documents/get.js'
import { optionalString } from './documents/write-requests.js'
import { flag } from './params.js'

const PARTS = ['tokenizer', 'filter', 'char_filter']
const DEFAULT_GAP = 100
const DEFAULT_MAX_TOKENS = 10_000

/** An analyzer, and the positions that it leaves empty between two texts. */
interface Choice {
  readonly analyzer: Analyzer
  readonly gap: number
}

/** The tokens of some texts, which are analyzed as the values of one field would be. */
export const analyze: Action = {
  routes: ['GET|POST /_analyze', 'GET|POST /{index}/_analyze'],
  body: {
    members: ['text', 'analyzer', 'normalizer', 'field', ...PARTS, 'explain', 'attributes'],
    required: true,
  },
  run({ folder }, params) {
    checkRequest(params)
    const index = optionalString(params.index, 'index')
    const mapping = index === undefined ? undefined : folder.mapping(singleIndex(folder, index).index)
    const { analyzer, gap } = choose(params, mapping)
    const limit = Number(mapping?.settings.get('analyze.max_token_count') ?? DEFAULT_MAX_TOKENS)
    const tokens: JsonObject[] = []
    let position = 0
    let offset = 0
    for (const item of readList(params.text ?? [])) {
      const text = readString(item, 'text')
      const analyzed = analyzer.stream(text)
      if (tokens.length + analyzed.tokens.length > limit) throw tooManyTokens(limit)
      for (const token of analyzed.tokens) tokens.push(tokenJson(token, position, offset))
      position += analyzed.positionCount + gap
      offset += text.length + 1
    }
    return { tokens }
  },
}

function checkRequest(params: JsonObject): void {
  if (flag(params, 'explain')) throw unsupported('[explain] in [indices.analyze]')
  if (readList(params.text ?? []).length === 0) throw validationError('text is missing')
  if (params.normalizer !== undefined && params.index === undefined)
    throw validationError('index is required if normalizer is specified')
  if (params.normalizer !== undefined && (params.tokenizer ?? params.analyzer) !== undefined)
    throw validationError('tokenizer/analyze should be null if normalizer is specified')
  if (!hasParts(params)) return
  if (params.analyzer !== undefined)
    throw validationError('cannot define extra components on a named analyzer')
  if (params.normalizer !== undefined)
    throw validationError('cannot define extra components on a named normalizer')
  if (params.field !== undefined)
    throw validationError('cannot define extra components on a field-specific analyzer')
}

const hasParts = (params: JsonObject): boolean =>
  PARTS.some((part) => readList(params[part] ?? []).length > 0)

function choose(params: JsonObject, mapping: Mapping | undefined): Choice {
  const settings = mapping?.settings ?? Settings.parse({})
  if (hasParts(params)) return { analyzer: fromParts(params, settings), gap: DEFAULT_GAP }
  const fieldName = params.analyzer === undefined ? optionalString(params.field, 'field') : undefined
  if (fieldName !== undefined && !mapping)
    throw illegalArgument('analysis based on a specific field requires an index')
  const field = fieldName === undefined ? undefined : mapping?.field(fieldName)
  if (field?.origin.kind === 'unindexed')
    throw unsupported(`${field.origin.missing}, used by the field [${field.name}]`)
  if (field?.indexAnalyzer) return { analyzer: field.indexAnalyzer, gap: field.positionGap ?? DEFAULT_GAP }
  if (field && !field.textual)
    throw illegalArgument(
      `Can't process field [${fieldName}], Analysis requests are only supported on tokenized fields`,
    )

  const normalizer = optionalString(
    params.normalizer ?? field?.definition.normalizer ?? undefined,
    'normalizer',
  )
  const name = optionalString(params.analyzer, 'analyzer') ?? (field ? 'keyword' : 'default')
  const analyzer =
    normalizer === undefined ? settings.analysis.analyzer(name) : settings.analysis.normalizer(normalizer)
  if (analyzer) return { analyzer, gap: mapping && !field ? (analyzer.positionGap ?? DEFAULT_GAP) : 0 }
  throw illegalArgument(
    normalizer === undefined
      ? `failed to find ${mapping ? '' : 'global '}analyzer [${name}]`
      : `failed to find normalizer under [${normalizer}]`,
  )
}

/** Filters without a tokenizer make a normalizer. */
function fromParts(params: JsonObject, settings: Settings): Analyzer {
  const reference = (value: Json): Reference =>
    isObject(value) ? value : readString(value, 'tokenizer or filter')
  const builder = new ChainBuilder(settings.analysisDefinitions, settings.analysisLimits, (kind, name) =>
    illegalArgument(`failed to find ${params.index === undefined ? 'global ' : ''}${kind} under [${name}]`),
  )
  const chain = builder.build({
    charFilters: readList(params.char_filter ?? []).map(reference),
    tokenizer: reference(params.tokenizer ?? { type: 'keyword' }),
    filters: readList(params.filter ?? []).map(reference),
  })
  return params.tokenizer === undefined ? normalizerOf('__custom__', chain) : new ChainAnalyzer(chain)
}

function tokenJson(token: Token, position: number, offset: number): JsonObject {
  return {
    token: token.term,
    start_offset: offset + token.startOffset,
    end_offset: offset + token.endOffset,
    type: token.type,
    position: position + token.position,
    ...(token.positionLength > 1 && { positionLength: token.positionLength }),
  }
}

function tooManyTokens(limit: number): SortliteError {
  return new SortliteError(
    'illegal_state_exception',
    `The number of tokens produced by calling _analyze has exceeded the allowed maximum of [${limit}]. This limit can be set by changing the [index.analyze.max_token_count] index level setting.`,
  )
}
