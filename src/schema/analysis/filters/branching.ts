// The filters that send tokens through other filters.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { applyFilters } from '../chain.js'
import type { FilterContext, TokenFilter } from '../component.js'
import { readFlag, readNames } from '../options.js'
import { assignPositions, type StreamToken, TokenBuffer, type TokenStream } from '../token-stream.js'
import { keeping, perValue } from './filter-shapes.js'
import { withoutRepeats } from './selection.js'
import { readTokenScript } from './token-script.js'

/** Some neighbouring tokens, and the filters that they go through. */
interface Run {
  readonly tokens: StreamToken[]
  readonly filters: readonly TokenFilter[]
}

/** Applies its filters to the tokens for which a script returns true. */
export function conditionFilter(settings: JsonObject, context: FilterContext): TokenFilter {
  const names = readNames(settings, 'filter') ?? []
  if (names.length === 0)
    throw illegalArgument(`Empty list of filters provided to tokenfilter [${context.name}]`)
  const holds = readTokenScript(settings)
  const filters = context.filters(names)
  const none: TokenFilter[] = []
  return {
    apply(stream) {
      assignPositions(stream.tokens)
      const runs: Run[] = []
      for (const token of stream.tokens) {
        const chosen = holds(token) ? filters : none
        if (runs.at(-1)?.filters === chosen) runs.at(-1)?.tokens.push(token)
        else runs.push({ tokens: [token], filters: chosen })
      }
      return joinRuns(runs, stream)
    },
  }
}

export function predicateFilter(settings: JsonObject): TokenFilter {
  const holds = readTokenScript(settings)
  return perValue(({ tokens }) => {
    assignPositions(tokens)
    return keeping(holds)
  })
}

/** Sends each token through several lists of filters, and puts the distinct results at its position. */
export function multiplexerFilter(settings: JsonObject, context: FilterContext): TokenFilter {
  const lists = (readNames(settings, 'filters') ?? []).map((list) =>
    context.filters(list.split(',').map((name) => name.trim())),
  )
  const branches = readFlag(settings, 'preserve_original', true) ? [[], ...lists] : lists
  const distinct = withoutRepeats(true)
  return {
    apply(stream) {
      const [only, second] = branches
      if (!second) return distinct.apply(applyFilters(only ?? [], stream))
      const runs = stream.tokens.flatMap((token) =>
        branches.map((filters, at) => ({
          tokens: [{ ...token, increment: at === 0 ? token.increment : 0 }],
          filters,
        })),
      )
      return distinct.apply(joinRuns(runs, stream))
    },
    forSynonyms: 'refused',
    searchOnly: lists.flat().some((filter) => filter.searchOnly),
  }
}

function joinRuns(runs: readonly Run[], stream: TokenStream): TokenStream {
  const output = new TokenBuffer()
  let gap = 0
  for (const { tokens, filters } of runs) {
    // A filter expects its first token at a new position. The step is taken back afterwards.
    if (tokens[0]?.increment === 0) {
      tokens[0].increment = 1
      gap--
    }
    const filtered = applyFilters(filters, { ...stream, tokens, trailingGap: 0 })
    for (const token of filtered.tokens) {
      token.increment = Math.max(0, token.increment + gap)
      output.add(token)
      gap = 0
    }
    gap = Math.max(0, gap + filtered.trailingGap)
  }
  return { ...stream, tokens: output.tokens, trailingGap: stream.trailingGap + gap }
}
