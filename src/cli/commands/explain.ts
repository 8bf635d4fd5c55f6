import type { Command } from 'commander'
import type { Json } from '../../common/json.js'
import { printable } from '../../common/printable.js'
import type { DocumentExplanation, Explanation, IndexExplanation } from '../../search/explain/explanation.js'
import { dataOption, examples, idSortOption, repeated, strictOption } from '../options.js'
import { addSearchFlags, type SearchFlags, searchParams } from '../search-flags.js'
import { StoreSearcher } from '../searcher.js'
import type { WrittenKey } from '../sort-flags.js'
import { ask, withStore } from '../stores.js'
import { jsonLine, print, printJson } from '../terminal.js'

interface Flags extends SearchFlags {
  readonly id?: string[]
  readonly json?: boolean
}

export function registerExplain(program: Command): void {
  const command = program
    .command('explain')
    .description("show a search's plan and SQL, or why one hit comes before another")
    .option('--id <id>', "show this document's keys; repeat it to compare", repeated)
    .option('--json', 'print the whole explanation as JSON')
    .addOption(dataOption())
    .addOption(strictOption())
    .addOption(idSortOption())
  const keys = addSearchFlags(command)
  command
    .addHelpText(
      'after',
      examples(
        'explain cities --sort population:desc',
        'explain cities --sort country --sort name --id 1 --id 2',
      ),
    )
    .action((index: string, flags: Flags) => run(index, flags, keys()))
}

function run(index: string, flags: Flags, keys: readonly WrittenKey[]): Promise<void> {
  return withStore(flags, 'existing', (store) => {
    const searcher = new StoreSearcher(store, index)
    return searcher.withHints(async () => {
      const params = await searchParams(flags, keys, searcher)
      const answer = ask(store, 'explainSort', { ...params, index, ids: flags.id })
      const explanation = answer as Explanation<Json>
      await (flags.json ? printJson(answer) : print(...explanationLines(explanation).map(printable)))
      const isFound = (id: string): boolean => explanation.documents?.some(({ _id }) => _id === id) === true
      if (flags.id && !flags.id.every(isFound)) process.exitCode = 1
    })
  })
}

function explanationLines({ indices, documents, comparisons = [], warnings }: Explanation<Json>): string[] {
  const verdicts = comparisons.map(
    ({ first, second, decided_by: key, reason }) => `[${first}] is before [${second}] by [${key}]: ${reason}`,
  )
  const sections = documents ? [...documents.map(documentLines), verdicts] : indices.map(planLines)
  return [...sections, warnings.map((warning) => `Warning: ${warning}`)]
    .filter((lines) => lines.length > 0)
    .flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines))
}

function planLines({ index, plan, reason, steps }: IndexExplanation): string[] {
  return [
    `Index:  ${index}`,
    `Plan:   ${plan}`,
    `Why:    ${reason}`,
    ...steps.flatMap((step, at) => [
      '',
      `Step ${at + 1}${step.plan ? ` (${step.plan})` : ''}: ${step.reason}`,
      ...stepLines(step),
    ]),
  ]
}

/** A scan of the columns has no SQL, and describes its own work. */
function stepLines({ sql, query_plan: lines }: IndexExplanation['steps'][number]): string[] {
  if (sql === '') return lines.map((line) => `  ${line}`)
  return [
    `  SQL:    ${sql.replace(/\s+/g, ' ')}`,
    ...lines.map((line, row) => `  ${row === 0 ? 'SQLite:' : '       '} ${line}`),
  ]
}

function documentLines({ _index, _id, matches, keys }: DocumentExplanation<Json>): string[] {
  return [
    `Document [${_id}] in [${_index}]${matches ? '' : ', which the query does not find'}`,
    ...keys.flatMap(({ name, order, values, rule, sort }) => [
      `  ${name} (${order})`,
      ...(values.length > 0 ? [`    values: ${values.map(jsonLine).join(', ')}`] : []),
      `    rule:   ${rule}`,
      `    key:    ${jsonLine(sort)}`,
    ]),
  ]
}
