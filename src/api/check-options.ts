import { illegalArgument } from '../common/errors.js'

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean]

export type Rules<Options> = Record<keyof Options, Rule>

export const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean']

export const SIGNAL: Rule = ['an AbortSignal', (value) => value instanceof AbortSignal]

export function oneOf(...choices: string[]): Rule {
  const wanted = `[${choices.slice(0, -1).join('], [')}] or [${choices.at(-1)}]`
  return [wanted, (value) => choices.some((choice) => choice === value)]
}

export function ofType(type: 'string' | 'number' | 'function'): Rule {
  return [`a ${type}`, (value) => typeof value === type]
}

/** For callers without a type checker: a misspelt `readOnly` must not open a store for writing. */
export function checkOptions<Options>(options: Options, rules: Rules<Options>): void {
  if (typeof options !== 'object' || options === null) throw illegalArgument('the options must be an object')
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name))
      throw illegalArgument(`unknown option [${name}]; there are [${Object.keys(rules).join(', ')}]`)
    const [wanted, accepts] = rules[name as keyof Options]
    if (value !== undefined && !accepts(value))
      throw illegalArgument(`the option [${name}] must be ${wanted}`)
  }
}
