import { Matcher, Pattern } from '../regex/pattern.js'
import { nullArgument } from '../runtime/dispatch.js'
import type { ExpressionOf } from '../syntax/tree.js'
import { type Code, constant, placed, typed } from './code.js'
import type { LexicalScope } from './scope.js'

export function compileRegex({ pattern, flags, at }: ExpressionOf<'regex'>): Code {
  return constant('Pattern', placed(at, () => new Pattern(pattern, flags))())
}

/** `text =~ pattern` looks for the pattern anywhere; `text ==~ pattern` needs all of the text to match. */
export function compileMatch(
  { operator, left, right, at }: ExpressionOf<'binary'>,
  scope: LexicalScope,
): Code {
  const text = scope.compileAs(left, 'String').run
  const pattern = scope.compileAs(right, 'Pattern').run
  const test = (): boolean => {
    const [subject, regex] = [text(), pattern()]
    if (subject === null) throw nullArgument('String')
    if (!(regex instanceof Pattern)) throw nullArgument('Pattern')
    const matcher = new Matcher(regex, subject)
    return operator === '=~' ? matcher.find() : matcher.matches()
  }
  return typed('boolean', placed(at, test))
}
