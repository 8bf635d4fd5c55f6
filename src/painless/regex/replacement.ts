import { badArgument, checkIndex } from '../runtime/exception.js'
import type { RegexTree } from './syntax.js'

/** Fills in the `$1` and `${name}` of a replacement. A backslash escapes the next character. */
export function expandReplacement(
  template: string,
  tree: RegexTree,
  group: (index: number) => string,
): string {
  return template.replace(
    /\\(.)|\$(\d+)|\$\{(\w+)\}|[$\\]/gs,
    (_, escaped?: string, digits?: string, name?: string) => {
      if (escaped) return escaped
      if (digits) {
        // With fewer than 12 groups, `$12` is the first group and then a 2.
        let length = 1
        while (length < digits.length && Number(digits.slice(0, length + 1)) <= tree.groupCount) length++
        return group(checkIndex(Number(digits.slice(0, length)), tree.groupCount + 1)) + digits.slice(length)
      }
      if (!name) throw badArgument('Illegal group reference')
      const index = tree.groupNames.get(name)
      if (index === undefined) throw badArgument(`No group with name <${name}>`)
      return group(index)
    },
  )
}
