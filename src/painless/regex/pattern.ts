// java.util.regex. As in Elasticsearch, a pattern can only be a literal.
import { allocated, allocateElements, spend } from '../runtime/budget.js'
import { JavaArray } from '../runtime/collections.js'
import { badArgument, checkIndex, JavaException } from '../runtime/exception.js'
import type { Classes } from '../runtime/library.js'
import { JavaObject } from '../runtime/value.js'
import { groupText, Machine, type Slots } from './machine.js'
import { assemble, type Program } from './program.js'
import { expandReplacement } from './replacement.js'
import { parseRegex, type RegexTree } from './syntax.js'

export class Pattern extends JavaObject {
  readonly className = 'Pattern'
  readonly tree: RegexTree
  readonly program: Program
  private readonly source: string

  constructor(source: string, flags: string) {
    super()
    this.source = source
    this.tree = parseRegex(source, flags)
    this.program = assemble(this.tree)
  }

  override toString(): string {
    return this.source
  }
}

export class Matcher extends JavaObject {
  readonly className = 'Matcher'
  readonly pattern: Pattern
  readonly text: string
  private readonly machine: Machine
  private slots: Slots | undefined
  private from = 0

  constructor(pattern: Pattern, text: unknown) {
    super()
    this.pattern = pattern
    this.text = String(text)
    this.machine = new Machine(pattern.program, this.text, spend)
  }

  reset(): this {
    this.slots = undefined
    this.from = 0
    return this
  }

  matchAt(start: number, end?: number): boolean {
    return this.keep(this.machine.matchAt(start, end))
  }

  matches(): boolean {
    return this.matchAt(0, this.text.length)
  }

  find(from = this.from): boolean {
    return this.keep(this.machine.find(from))
  }

  /** Where a group starts (0) or ends (1). */
  bound(side: 0 | 1, group = 0): number {
    return this.found(group)[2 * group + side] ?? -1
  }

  group(index = 0): string | null {
    return groupText(this.text, this.found(index), index)
  }

  namedGroup(name: string): string | null {
    const index = this.pattern.tree.groupNames.get(name)
    if (index === undefined) throw badArgument(`No group with name <${name}>`)
    return this.group(index)
  }

  replace(replacement: (matcher: Matcher) => string, times: 'all' | 'first'): string {
    let [result, copied] = ['', 0]
    this.reset()
    while (this.find()) {
      allocateElements(2)
      const [start, end] = [this.bound(0), this.bound(1)]
      result += allocated(this.text.slice(copied, start) + replacement(this))
      copied = end
      if (times === 'first') break
    }
    return result + allocated(this.text.slice(copied))
  }

  /** The replacement for the current match, with `$1` and `${name}` filled in. */
  expand(template: string): string {
    return expandReplacement(allocated(template), this.pattern.tree, (group) =>
      allocated(this.group(group) ?? ''),
    )
  }

  private keep(slots: Slots | undefined): boolean {
    this.slots = slots
    if (slots) this.from = Math.max(this.bound(1), this.bound(0) + 1)
    return slots !== undefined
  }

  private found(group: number): Slots {
    if (!this.slots) throw new JavaException('IllegalStateException', 'No match found')
    checkIndex(group, this.pattern.tree.groupCount + 1)
    return this.slots
  }
}

/** With no limit, empty parts at the end are dropped. */
function split(pattern: Pattern, text: unknown, limit = 0): JavaArray {
  const matcher = new Matcher(pattern, text)
  const parts: string[] = []
  let from = 0
  while (parts.length + 1 !== limit && matcher.find()) {
    if (matcher.bound(1) === 0) continue
    allocateElements(1)
    parts.push(matcher.text.slice(from, matcher.bound(0)))
    from = matcher.bound(1)
  }
  parts.push(matcher.text.slice(from))
  while (limit === 0 && from > 0 && parts.at(-1) === '') parts.pop()
  return new JavaArray('String', parts)
}

export const regexClasses = (): Classes => ({
  Pattern: {
    methods: {
      'Matcher matcher(CharSequence)': (self: Pattern, text: unknown) => new Matcher(self, text),
      'String pattern()': String,
      'String[] split(CharSequence)': split,
      'String[] split(CharSequence,int)': split,
    },
  },
  Matcher: {
    methods: {
      'boolean matches()': (self: Matcher) => self.matches(),
      'boolean lookingAt()': (self: Matcher) => self.matchAt(0),
      'boolean find()': (self: Matcher) => self.find(),
      'boolean find(int)': (self: Matcher, from: number) => self.find(checkIndex(from, self.text.length + 1)),
      'Matcher reset()': (self: Matcher) => self.reset(),
      'String group()': (self: Matcher) => self.group(),
      'String group(int)': (self: Matcher, index: number) => self.group(index),
      'String namedGroup(String)': (self: Matcher, name: string) => self.namedGroup(name),
      'int groupCount()': (self: Matcher) => self.pattern.tree.groupCount,
      'int start()': (self: Matcher) => self.bound(0),
      'int start(int)': (self: Matcher, group: number) => self.bound(0, group),
      'int end()': (self: Matcher) => self.bound(1),
      'int end(int)': (self: Matcher, group: number) => self.bound(1, group),
      'String replaceAll(String)': (self: Matcher, template: string) =>
        self.replace(() => self.expand(template), 'all'),
      'String replaceFirst(String)': (self: Matcher, template: string) =>
        self.replace(() => self.expand(template), 'first'),
    },
  },
})
