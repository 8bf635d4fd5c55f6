// Reads synonym rules into a tree that finds the longest rule at a place.
import { illegalArgument, SortliteError, unsupported } from '../../../../common/errors.js'
import type { JsonObject } from '../../../../common/json.js'
import { ChainAnalyzer } from '../../chain.js'
import { javaTrim } from '../../characters.js'
import type { Chain } from '../../component.js'
import { readFlag, readText, readWordList } from '../../options.js'
import type { StreamToken } from '../../token-stream.js'

/** The terms of one side of a rule. */
export type RuleSide = readonly string[]

export interface SynonymMatch {
  /** The tokens that a rule matched. */
  readonly matched: StreamToken[]
  readonly synonyms: readonly RuleSide[]
  readonly keepsOriginal: boolean
}

interface RuleNode {
  readonly next: Map<string, RuleNode>
  /** By their joined terms, so that none is there twice. */
  readonly synonyms: Map<string, RuleSide>
  keepsOriginal: boolean
}

/** A rule as it is written. Without `to`, its phrases are equivalent. */
interface Rule {
  readonly line: number
  readonly from: string[]
  readonly to?: string[]
}

/** Pairs of a phrase and a synonym. A rule of n equivalent phrases makes n × (n − 1). */
const MAX_PAIRS = 2_000_000

const createNode = (): RuleNode => ({ next: new Map(), synonyms: new Map(), keepsOriginal: false })

export class SynonymRules {
  readonly #root = createNode()
  readonly #analyzer: ChainAnalyzer
  readonly #lenient: boolean
  #pairs = 0

  /** The rules are analyzed by the parts before the filter, so that they match what reaches it. */
  constructor(settings: JsonObject, preceding: Chain) {
    if (readText(settings, 'synonyms_set') !== undefined) throw unsupported('[synonyms_set]')
    const lines = readWordList(settings, 'synonyms')?.flatMap((text) => text.split(/\r\n?|\n/))
    if (!lines)
      throw illegalArgument(
        'synonym requires either `synonyms`, `synonyms_set` or `synonyms_path` to be configured',
      )
    this.#analyzer = ruleAnalyzer(preceding)
    this.#lenient = readFlag(settings, 'lenient', readFlag(settings, 'updateable', false))
    const expands = readFlag(settings, 'expand', true)
    const isWordnet = readText(settings, 'format')?.toLowerCase() === 'wordnet'
    for (const rule of isWordnet ? wordnetRules(lines) : solrRules(lines)) this.#addRule(rule, expands)
  }

  /** The longest rule that matches the tokens from `start` on. As in Lucene, it may span a removed word. */
  match(tokens: readonly StreamToken[], start: number): SynonymMatch | undefined {
    let longest: { node: RuleNode; end: number } | undefined
    let node: RuleNode | undefined = this.#root
    for (let end = start; node; node = node.next.get(tokens[end++]?.term ?? ''))
      if (node.synonyms.size > 0) longest = { node, end }
    if (!longest) return undefined
    const { synonyms, keepsOriginal } = longest.node
    return { matched: tokens.slice(start, longest.end), synonyms: [...synonyms.values()], keepsOriginal }
  }

  #addRule({ line, from, to }: Rule, expands: boolean): void {
    const inputs = from.map((text) => this.#analyze(text, line))
    const isEquivalence = !to && expands
    const outputs = to?.map((text) => this.#analyze(text, line)) ?? (expands ? inputs : inputs.slice(0, 1))
    this.#pairs += inputs.length * outputs.length
    if (this.#pairs > MAX_PAIRS)
      throw illegalArgument(`the synonym rules make more than the limit of [${MAX_PAIRS}] pairs`)
    for (const input of inputs)
      for (const output of outputs)
        if (input && output && !(isEquivalence && input === output))
          this.#addPair(input, output, isEquivalence)
  }

  #addPair(input: RuleSide, output: RuleSide, keepsOriginal: boolean): void {
    let node = this.#root
    for (const term of input) {
      const next = node.next.get(term) ?? createNode()
      node.next.set(term, next)
      node = next
    }
    node.synonyms.set(output.join('\0'), output)
    node.keepsOriginal ||= keepsOriginal
  }

  /** Nothing for a phrase that a lenient filter passes over. */
  #analyze(text: string, line: number): RuleSide | undefined {
    const tokens = this.#analyzer.analyze(text)
    const problem = problemWith(tokens)
    if (problem === undefined) return tokens.map(({ term }) => term)
    if (this.#lenient) return undefined
    throw invalidRule(line, `term: ${text} ${problem}`)
  }
}

function ruleAnalyzer(preceding: Chain): ChainAnalyzer {
  const filters = preceding.filters.map((filter) => {
    if (filter.forSynonyms === 'refused')
      throw illegalArgument(`Token filter [${filter.name}] cannot be used to parse synonyms`)
    return { ...(filter.forSynonyms ?? filter), name: filter.name }
  })
  return new ChainAnalyzer({ ...preceding, filters })
}

function problemWith(tokens: readonly StreamToken[]): string | undefined {
  if (tokens.length === 0) return 'was completely eliminated by analyzer'
  if (tokens.some(({ term }) => term === '')) return 'analyzed to a zero-length token'
  const stray = tokens.find(({ increment }) => increment !== 1)
  return stray && `analyzed to a token (${stray.term}) with position increment != 1 (got: ${stray.increment})`
}

function invalidRule(line: number, problem: string): SortliteError {
  const cause = illegalArgument(problem)
  return illegalArgument(
    'failed to build synonyms',
    new SortliteError('parse_exception', `Invalid synonym rule at line ${line}`, { cause }),
  )
}

/** `a, b` or `a, b => c, d`. A backslash escapes the next character, and `#` starts a comment line. */
function solrRules(lines: readonly string[]): Rule[] {
  return lines.flatMap((text, at) => {
    if (text === '' || text.startsWith('#')) return []
    const [from = [], to, extra] = split(text, '=>').map((side) =>
      split(side, ',').map((phrase) => javaTrim(phrase.replace(/\\(.)/gs, '$1'))),
    )
    if (extra) throw invalidRule(at + 1, 'more than one explicit mapping specified on the same line')
    return [{ line: at + 1, from, to }]
  })
}

function split(text: string, separator: '=>' | ','): string[] {
  const parts = ['']
  for (const [piece] of text.matchAll(/\\.|=>|./gs)) {
    if (piece === separator) parts.push('')
    else parts[parts.length - 1] += piece
  }
  return parts.filter((part) => part !== '')
}

/** Neighbouring lines such as `s(100000001,1,'abstain',v,1,0).` with the same number are equivalent. */
function wordnetRules(lines: readonly string[]): Rule[] {
  const rules: Rule[] = []
  for (const [at, text] of lines.entries()) {
    const phrase = text.slice(text.indexOf("'") + 1, text.lastIndexOf("'")).replaceAll("''", "'")
    if (text.slice(2, 11) === lines[at - 1]?.slice(2, 11)) rules.at(-1)?.from.push(phrase)
    else rules.push({ line: at + 1, from: [phrase] })
  }
  return rules
}
