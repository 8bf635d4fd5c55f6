// Joins the tokens of a text into one clause, in the shapes that Elasticsearch's match queries build.
import type { Clause, PhraseSlot, Wording } from '../../resolved/clause.js'
import { checkClauseCount, joined } from '../clauses/compound.js'
import type { Operator } from './text-options.js'
import {
  type Path,
  pathStacks,
  type QueryToken,
  type Segment,
  segmentsOf,
  stacksOf,
  type TermStack,
  wholePaths,
} from './token-graph.js'

export interface Phrase {
  readonly slots: readonly PhraseSlot[]
  readonly slop: number
  readonly isGraph: boolean
  /** The last word of each wording in the last slot is the start of a word. */
  readonly endsInPrefix: boolean
}

/** What words and phrases come to, in one field or across several. */
export interface WordClauses {
  term(term: string): Clause
  synonyms(terms: readonly string[]): Clause
  /** Absent where the query has no prefixes. */
  prefix?(start: string): Clause
  phrase(phrase: Phrase): Clause
}

export interface MatchShape {
  readonly isPhrase: boolean
  /** The last word is the start of a word. */
  readonly endsInPrefix: boolean
  /** Between the words, unless they are a phrase. */
  readonly operator: Operator
  readonly slop: number
  /** Whether a synonym of several words must be found as a phrase. */
  readonly synonymPhrases: boolean
}

/** `undefined` where there are no tokens. */
export function tokensClause(
  tokens: readonly QueryToken[],
  shape: MatchShape,
  clauses: WordClauses,
): Clause | undefined {
  checkClauseCount(tokens.length)
  const isGraph = tokens.length > 1 && tokens.some(({ positionLength }) => positionLength > 1)
  const segments = isGraph ? segmentsOf(tokens) : []
  if (segments.length > 0) return (shape.isPhrase ? graphPhrase : graphWords)(segments, shape, clauses)
  return tokens.length === 0 ? undefined : stacksClause(stacksOf(tokens), shape, clauses)
}

function stacksClause(stacks: readonly TermStack[], shape: MatchShape, clauses: WordClauses): Clause {
  const { isPhrase, endsInPrefix, slop } = shape
  if (isPhrase && (endsInPrefix || stacks.length > 1)) {
    const first = stacks[0]?.position ?? 0
    const slots = stacks.map(({ position, terms }) => ({
      position: position - first,
      wordings: terms.map((term) => [term]),
    }))
    return clauses.phrase({ slots, slop, isGraph: false, endsInPrefix })
  }
  const words = stacks.map(({ terms }, at) =>
    stackClause(terms, endsInPrefix && at === stacks.length - 1, clauses),
  )
  return words.length === 1 ? (words[0] as Clause) : joined(words, shape.operator)
}

/** A word that has synonyms is never taken as a prefix. */
function stackClause(terms: readonly string[], isPrefix: boolean, clauses: WordClauses): Clause {
  const [only = ''] = terms
  if (terms.length > 1) return clauses.synonyms(terms)
  return isPrefix && clauses.prefix ? clauses.prefix(only) : clauses.term(only)
}

/** The words of a segment in which all paths are one word long. */
function singleWords(segment: Segment): string[] | undefined {
  return segment.every((path) => path.length === 1) ? segment.flat().map(({ term }) => term) : undefined
}

function graphWords(segments: readonly Segment[], shape: MatchShape, clauses: WordClauses): Clause {
  const { synonymPhrases } = shape
  const parts = segments.map((segment, at) => {
    const isPrefix = shape.endsInPrefix && at === segments.length - 1
    const words = singleWords(segment)
    if (words) return stackClause(words, isPrefix, clauses)
    const pathShape: MatchShape = {
      ...shape,
      isPhrase: synonymPhrases,
      endsInPrefix: isPrefix && synonymPhrases,
      operator: 'and',
      slop: 0,
    }
    return anyPath(segment, pathShape, clauses)
  })
  return joined(parts, shape.operator)
}

function anyPath(paths: readonly Path[], shape: MatchShape, clauses: WordClauses): Clause {
  checkClauseCount(paths.reduce((words, path) => words + path.length, 0))
  return joined(
    paths.map((path) => stacksClause(pathStacks(path), shape, clauses)),
    'or',
  )
}

function graphPhrase(segments: readonly Segment[], shape: MatchShape, clauses: WordClauses): Clause {
  if (shape.slop > 0) return anyPath(wholePaths(segments), shape, clauses)
  // Elasticsearch forgets the stop words before a segment of single words, so such a phrase must lack them.
  const slots = segments.map((segment, position) => ({
    position,
    wordings: singleWords(segment)?.map((word) => [word]) ?? segment.map(wordingOf),
  }))
  return clauses.phrase({ slots, slop: 0, isGraph: true, endsInPrefix: shape.endsInPrefix })
}

/** Within a path, Elasticsearch leaves the room for a stop word one word too early. */
function wordingOf(path: Path): Wording {
  const gapBefore = (at: number): null[] => Array<null>((path[at]?.step ?? 1) - 1).fill(null)
  return [...gapBefore(0), ...path.flatMap(({ term }, at) => [...gapBefore(at + 1), term])]
}
