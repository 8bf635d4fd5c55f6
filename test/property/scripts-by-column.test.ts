import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { SortliteError } from '../../src/common/errors.js'
import { parseJson } from '../../src/common/json-parser.js'
import { filterScript, longScript, numberScript } from '../../src/dsl/scripts/prepare.js'
import { parseScript } from '../../src/dsl/scripts/script.js'
import { Batches, CodeRunner } from '../../src/engine/columns/code-runner.js'
import { ColumnContext } from '../../src/engine/columns/context.js'
import { open } from '../../src/index.js'
import { expressions as arithmetic, joined } from './arithmetic.js'
import { indexFile } from './engine.js'
import { seeded } from './seeds.js'

const params = parseJson(
  '{"i": 3, "l": 5000000000, "d": 2.0, "name": "x", "home": "b", "w": {"a": 2, "b": -0.5, "c": 3.0}, "on": {"a": true}}',
)

const DOCUMENTS = [[], [0], [7], [-7, 2], [2 ** 31 - 1], [2 ** 53 - 1], ['9007199254740993']].flatMap(
  (n, row) =>
    [[], ['-0.0'], [2.5], [-1e300, 1]].map((x, at) => ({
      n,
      x,
      k: [[], 'a', 'b', 'c', 'other'][(row + at) % 5],
      on: [true, false, []][(row + 2 * at) % 3],
      day: [[], '2024-02-29T23:59:59.999Z', '1969-12-31T01:30:00.5Z'][(2 * row + at) % 3],
    })),
)

const store = open()
afterAll(() => store.close())
const types = { n: 'long', x: 'double', k: 'keyword', on: 'boolean', day: 'date' }
const properties = Object.fromEntries(Object.entries(types).map(([field, type]) => [field, { type }]))
store.indices.create({ index: 'things', mappings: { properties } })
store.bulk({ index: 'things', operations: DOCUMENTS.flatMap((document) => [{ index: {} }, document]) })

const oneOf = (...values) => fc.constantFrom(...values)

const DATE_PARTS = [
  'millis',
  'toInstant().toEpochMilli()',
  'toEpochSecond()',
  'year',
  'monthValue',
  'dayOfMonth',
]
const MORE_DATE_PARTS = ['hour', 'getMinute()', 'dayOfWeekEnum.value', 'dayOfYear', 'toInstant().epochSecond']

const expressions = (...variables) =>
  fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 3 },
      oneOf(
        "doc['n'].value",
        'doc.n.size()',
        'doc[params.name].value',
        'params.i',
        "params['l']",
        'params.d',
        ...variables,
      ),
      oneOf(
        '0',
        '2',
        '3L',
        '0.5',
        '2147483647',
        '1.5f',
        'Math.random()',
        'Math.PI',
        "$('x', 1)",
        ...variables,
      ),
      oneOf(
        'params.w[doc.k.value]',
        'params.w.getOrDefault(doc.k.value, 1)',
        'doc.k.value.length()',
        'doc.k.size()',
      ),
      joined('doc.day.value.', oneOf(...DATE_PARTS, ...MORE_DATE_PARTS)),
      joined('(', tie('number'), oneOf(' + ', ' - ', ' * ', ' / ', ' % ', ' & '), tie('number'), ')'),
      joined('(', tie('test'), ' ? ', tie('number'), ' : ', tie('number'), ')'),
      joined(
        oneOf(
          'Math.log',
          'Math.sqrt',
          'Math.floor',
          'Math.round',
          'Math.abs',
          '(int) ',
          '(long) ',
          '(double) ',
          '-',
        ),
        '(',
        tie('number'),
        ')',
      ),
      joined(oneOf('Math.pow(', 'Math.max(', 'Math.min('), tie('number'), ', ', tie('number'), ')'),
    ),
    test: fc.oneof(
      { maxDepth: 2 },
      oneOf(
        "doc['x'].empty",
        "!doc['n'].isEmpty()",
        'doc.on.value',
        'doc.k.size() > 0',
        'doc.on.value == true',
      ),
      oneOf('doc.k.value == params.home', 'params.w.containsKey(doc.k.value)', 'params.on[doc.k.value]'),
      joined('(', tie('number'), oneOf(' == ', ' != ', ' < ', ' >= '), tie('number'), ')'),
      joined('(', tie('test'), oneOf(' && ', ' || '), tie('test'), ')'),
    ),
  }))

const [plain, withVariable] = [expressions(), expressions('v')]
const withObjects = expressions('params.w.getOrDefault(key, 4)', 'date.millis', 'date.year')
const declared = joined(oneOf('def', 'double', 'long', 'int'), ' v = ', plain.number, '; ')
const assigned = joined('v', oneOf(' = ', ' += ', ' *= ', ' /= '), withVariable.number, '; ')
const numberSources = fc.oneof(
  plain.number,
  joined(declared, 'return ', withVariable.number),
  joined('if (', plain.test, ') { ', declared, 'return ', withVariable.number, ' } ', plain.number),
  joined(declared, 'if (', withVariable.test, ') { ', assigned, '} else { v++ } ', assigned, 'v'),
  joined(
    declared,
    'if (',
    plain.test,
    ') { ',
    plain.number,
    ' } else if (',
    withVariable.test,
    ') { return v }',
  ),
  joined(oneOf('def', 'String'), ' key = doc.k.value; def date = doc.day.value; ', withObjects.number),
)

/** What `work` gives, or `undefined` if the script fails. */
function attempt(work) {
  try {
    return work()
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}

function compiled(reader, prepare, source: string) {
  const context = { index: reader, mapping: reader.mapping, settings: reader.mapping.settings, now: 0 }
  return attempt(() => prepare(parseScript({ source, params }, { strict: true }), context))
}

/** For each document, the result by column and the result of running on that document alone. */
function bothWays(prepare, source: string): [byColumn: number, alone: unknown][] {
  return indexFile(store, 'things').read((reader) => {
    const code = compiled(reader, prepare, source)
    if (!code?.byColumn) return []
    const [block] = new ColumnContext(reader).blocks
    const runner = new CodeRunner(code, 1)
    // One row at a time, since the engine gives up on the rest of a batch once the script has failed in it.
    return DOCUMENTS.map((_, row) => [
      new Batches(1).map(block, Int32Array.of(row), code.byColumn)[0],
      attempt(() => runner.at(block, row)),
    ])
  })
}

test.each([
  ['number', numberScript, numberSources, 500, 3000],
  ['long', longScript, numberSources, 150, 300],
  ['filter', filterScript, plain.test, 100, 800],
])(
  'a %s script by column gives what it gives on each document, or admits that it cannot tell',
  (_, prepare, sources, runs, least) => {
    let known = 0
    fc.assert(
      fc.property(sources, (source) => {
        for (const [row, [byColumn, alone]] of bothWays(prepare, source).entries()) {
          if (Number.isNaN(byColumn)) continue
          expect(
            typeof alone === 'boolean' ? Number(alone) : alone,
            `${source} on ${JSON.stringify(DOCUMENTS[row])}`,
          ).toBe(byColumn)
          known++
        }
      }),
      seeded(runs),
    )
    expect(known).toBeGreaterThan(least)
  },
)

test('what a script gives lies within its bound, which is unknown wherever it fails', () => {
  const { numbers, tests } = arithmetic(['doc.n.value', 'doc.x.value', '(doc.x.empty ? 1 : doc.x.value)'])
  const branches = joined('double v = ', numbers, '; if (', tests, ') { v = ', numbers, ' } v')
  const NEAR = { n: [-7, -1, 0, 1, 2, 40], x: [-2.5, -0, 0, 0.25, 1, 3, undefined] }
  const documents = NEAR.n.flatMap((n) => NEAR.x.map((x) => ({ n, x })))
  const operations = documents.flatMap(({ n, x }) => [{ index: {} }, { n, x: Object.is(x, -0) ? '-0.0' : x }])
  store.indices.create({ index: 'near', mappings: { properties } })
  store.bulk({ index: 'near', operations })
  const spanOf = (some) => (field) => {
    const values = some.flatMap((document) => document[field.name] ?? [])
    return { low: Math.min(...values), high: Math.max(...values), hasGaps: values.length < some.length }
  }
  let known = 0
  indexFile(store, 'near').read((reader) => {
    const [block] = new ColumnContext(reader).blocks
    const subsets = fc.subarray(documents, { minLength: 1, maxLength: 3 })
    fc.assert(
      fc.property(fc.oneof(numbers, branches, numberSources), subsets, (source, some) => {
        const code = compiled(reader, numberScript, source)
        const { low, high } = code?.results?.span(spanOf(some), 0) ?? { low: Number.NaN }
        if (Number.isNaN(low)) return
        const runner = new CodeRunner(code, 1)
        for (const document of some) {
          const result = attempt(() => runner.at(block, documents.indexOf(document)))
          expect(low <= result && result <= high, `${source} on ${JSON.stringify(some)}`).toBe(true)
        }
        known++
      }),
      seeded(3000),
    )
  })
  expect(known).toBeGreaterThan(600)
})

test.each([
  "params.w.getOrDefault(doc['k'].value, 1) * doc['n'].value",
  "long n = doc['n'].value; if (doc['k'].value == params.home && n > 1) { return n * 10 } return n",
  "def d = doc['day'].value; (params.l - d.toInstant().toEpochMilli()) / 86400000.0 + doc['x'].value",
  "double s = 1; def key = doc['k'].value; if (doc['on'].value) s *= 2; if (key == 'a') s += doc['n'].value; s",
  "int w = params.w.getOrDefault(doc['k'].value, 1); w * doc['x'].value",
])('an everyday script runs by column: %s', (source) => {
  expect(bothWays(numberScript, source).some(([byColumn]) => !Number.isNaN(byColumn))).toBe(true)
})
