import { illegalArgument, numberFormatError } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { optional, readString } from '../../../common/read.js'
import type { Clause } from '../../resolved/clause.js'

export function readMinimumShouldMatch(value: Json | undefined): string | undefined {
  return optional(value ?? undefined, 'minimum_should_match', readString)
}

/** Raises how many `should` clauses must match. Any clause but a `bool` stays as it is. */
export function withMinimumShould(clause: Clause, spec: string | undefined): Clause {
  if (clause.kind !== 'bool' || spec === undefined) return clause
  return {
    ...clause,
    minimumShould: Math.max(clause.minimumShould, required(clause.should.length, spec.trim())),
  }
}

/** `2`, `-1`, `75%`, `-25%`, or conditions such as `2<-25% 9<-3`: all of up to 2, then 75%, then all but 3. */
function required(count: number, spec: string): number {
  if (!spec.includes('<')) return share(count, spec)
  const conditions = spec.split('<').map((part) => part.trim())
  let result = count
  for (const condition of conditions.join('<').split(' ')) {
    const [threshold = '', amount] = condition.split('<')
    if (count <= integer(threshold)) break
    if (amount === undefined) throw illegalArgument(`invalid [minimum_should_match] condition [${condition}]`)
    result = share(count, amount)
  }
  return result
}

function share(count: number, spec: string): number {
  const amount = spec.endsWith('%') ? (count * integer(spec.slice(0, -1))) / 100 : integer(spec)
  return amount < 0 ? count + Math.trunc(amount) : Math.trunc(amount)
}

function integer(text: string): number {
  if (!/^[+-]?\d{1,9}$/.test(text)) throw numberFormatError(text)
  return Number(text)
}
