import type { WithBody } from './common.js'

/** The name of a built-in or defined part of an analyzer, or a definition in place. */
type AnalysisPart = string | { type: string } | { type: string; [setting: string]: unknown }

/**
 * Names an analyzer, a normalizer or a field, or lists the parts of an analyzer.
 *
 * ```ts
 * store.indices.analyze({ analyzer: 'english', text: 'The foxes jumped' }) // fox, jump
 * ```
 */
export type AnalyzeRequest = WithBody<
  { index?: string },
  {
    /** Several texts are analyzed as the values of one field. */
    text: string | readonly string[]
    analyzer?: string
    normalizer?: string
    field?: string
    char_filter?: readonly AnalysisPart[]
    tokenizer?: AnalysisPart
    filter?: readonly AnalysisPart[]
  }
>

export interface AnalyzeResponse {
  tokens: AnalyzedToken[]
}

interface AnalyzedToken {
  token: string
  /** In UTF-16 units, as `slice` takes them. */
  start_offset: number
  end_offset: number
  type: string
  position: number
  /** Present if the token spans several positions, as a synonym of several words does. */
  positionLength?: number
}
