import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SortliteError } from '../../src/common/errors.js'
import { parseJson } from '../../src/common/json-parser.js'
import { batchScript, numberScript } from '../../src/dsl/scripts/prepare.js'
import { parseScript } from '../../src/dsl/scripts/script.js'
import { Mapping } from '../../src/schema/mapping/mapping.js'
import { Settings } from '../../src/schema/mapping/settings.js'
import { seeded } from './seeds.js'

const settings = Settings.parse({})
const mapping = Mapping.parse({ properties: { n: { type: 'long' }, x: { type: 'double' } } }, settings)
const context = { index: { name: 'things', uuid: '' }, mapping, settings, now: 0 }
const params = parseJson('{"i": 3, "l": 5000000000, "d": 2.0, "name": "x"}')

const DOCUMENTS = [[], [0], [7], [-7, 2], [2 ** 31 - 1], [2 ** 53 - 1]].flatMap((n) =>
  [[], [-0], [2.5], [-1e300, 1]].map((x) => ({ n, x })),
)

const oneOf = (...values) => fc.constantFrom(...values)
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''))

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
      oneOf('0', '2', '3L', '0.5', '2147483647'),
      joined('(', tie('number'), oneOf(' + ', ' - ', ' * ', ' / ', ' % '), tie('number'), ')'),
      joined('(', tie('test'), ' ? ', tie('number'), ' : ', tie('number'), ')'),
      joined(
        oneOf('Math.log', 'Math.sqrt', 'Math.floor', 'Math.abs', '(int) ', '(long) ', '(double) ', '-'),
        '(',
        tie('number'),
        ')',
      ),
      joined(oneOf('Math.pow(', 'Math.max(', 'Math.min('), tie('number'), ', ', tie('number'), ')'),
    ),
    test: fc.oneof(
      { maxDepth: 2 },
      oneOf("doc['x'].empty", "!doc['n'].isEmpty()"),
      joined('(', tie('number'), oneOf(' == ', ' != ', ' < ', ' >= '), tie('number'), ')'),
      joined('(', tie('test'), oneOf(' && ', ' || '), tie('test'), ')'),
    ),
  }))

const [plain, withVariable] = [expressions(), expressions('v')]
const sources = fc.oneof(
  plain.number,
  joined(oneOf('def', 'double', 'long', 'int'), ' v = ', plain.number, '; return ', withVariable.number),
  joined(
    'if (',
    plain.test,
    ') { def v = ',
    plain.number,
    '; return ',
    withVariable.number,
    ' } ',
    plain.number,
  ),
)

const batch = {
  capacity: DOCUMENTS.length,
  sizes: ({ name }) => Float64Array.from(DOCUMENTS, (doc) => doc[name].length),
  lowest: ({ name }) => Float64Array.from(DOCUMENTS, (doc) => doc[name][0]),
}

/** What `work` gives, or `undefined` if the script fails. */
function attempt(work) {
  try {
    return work()
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}

test('a script run on a batch gives what it gives on each document, or admits that it cannot tell', () => {
  let known = 0
  fc.assert(
    fc.property(sources, (source) => {
      const script = parseScript({ source, params }, { strict: true })
      const bind = attempt(() => numberScript(script, context))
      const results = bind && batchScript(script, context)(batch)?.(DOCUMENTS.length)
      for (const [row, doc] of DOCUMENTS.entries()) {
        if (!results || Number.isNaN(results[row])) continue
        const run = bind({
          values: ({ name }) => ({ size: () => doc[name].length, get: (at) => doc[name][at] }),
        })
        expect(attempt(run), `${source} on ${JSON.stringify(doc)}`).toBe(results[row])
        known++
      }
    }),
    seeded(1500),
  )
  expect(known).toBeGreaterThan(10_000)
})
