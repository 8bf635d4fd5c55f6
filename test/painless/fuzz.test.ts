import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SortliteError } from '../../src/common/errors.js'
import { JAVA_PACKAGES } from '../../src/painless/java-packages.js'
import { methodTable } from '../../src/painless/runtime/library.js'
import { run } from './support.js'

const OPTIONS = { seed: 20_240_229, numRuns: 2000 }

/** The result, or nothing after a `script_exception`. Any other error fails the test. */
function attempt(source: string): string | undefined {
  try {
    return run(source, { n: 3, list: [1, 'a', null], map: { a: 1.5 } })
  } catch (error) {
    if (error instanceof SortliteError && error.type === 'script_exception') return undefined
    throw new Error(`${source} threw ${error}`, { cause: error })
  }
}

const words = (text: string): fc.Arbitrary<string> => fc.constantFrom(...text.split(' '))

const operator = words('+ - * / % & | ^ << >> >>> < <= == != === && || ?: =~ ==~')
const type = words('int long double char byte boolean def String List Map Object Integer int[] Function')
const variable = words('a b c')
const leaf = fc.oneof(
  variable,
  words(
    "0 1 -1 7L 2.5 1f Long.MAX_VALUE 'x' '' true null [] [:] /a+/ params.n params.list params.map params._source doc doc.n doc.n.value _score",
  ),
)

test('any text ends in a result or a script_exception', () => {
  const token = fc.oneof(
    leaf,
    operator,
    type,
    words(
      '( ) [ ] { } ; , . ?. ? : :: -> = += ++ ! if else for in do try catch throw return new this instanceof " \\ /* 0x 1e',
    ),
    fc.string({ unit: 'binary', maxLength: 2 }),
  )
  fc.assert(
    fc.property(fc.array(token, { maxLength: 12 }), (tokens) => void attempt(tokens.join(' '))),
    OPTIONS,
  )
})

test('any regular expression does', () => {
  const part = words(
    'a b . * + ? | ( ) (?: (?<= (?! (?i) [ ] [^ - ^ $ {2} {0,} { \\1 \\d \\S \\b \\p{L} \\p{X} \\Q \\u \\',
  )
  const source = fc
    .array(part, { maxLength: 8 })
    .map((parts) => `/${parts.join('')}/.matcher('aab-1').replaceAll('$0')`)
  fc.assert(
    fc.property(source, (text) => void attempt(text)),
    OPTIONS,
  )
})

test('so does any well-formed program, and no value of JavaScript leaks from it', () => {
  const spell = (template: string, ...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> =>
    fc.tuple(...parts).map((texts) => template.replace(/#/g, () => texts.shift() ?? ''))
  const name = words('size get add length value contains toString hashCode collect each equals 0')
  const { statement } = fc.letrec<{ expression: string; statement: string }>((tie) => {
    const [e, s] = [tie('expression'), tie('statement')]
    return {
      expression: fc.oneof(
        { maxDepth: 3 },
        { arbitrary: leaf, weight: 14 },
        { arbitrary: spell('(# # #)', e, operator, e), weight: 3 },
        spell('(# ? # : #)', e, e, e),
        spell('(# #)', words('- ! ~'), e),
        spell('((#) #)', type, e),
        spell('(# # #)', variable, words('= += *= >>='), e),
        spell('(#)[#]', e, e),
        spell('(#)##', e, words('. ?.'), name),
        spell('(#).#(#)', e, name, fc.oneof(fc.constant(''), e, spell('x -> #', e))),
        spell('[#, #]', e, e),
        spell('f(#)', e),
      ),
      statement: fc.oneof(
        { maxDepth: 2 },
        spell('# = #;', words('a b c c[0] c.x'), e),
        spell('# d = #; a = d;', type, e),
        spell('#++;', variable),
        spell('if (#) { # } else { # }', e, s, s),
        spell('for (i in #) { # }', e, s),
        spell('try { # } catch (Exception x) { # }', s, s),
      ),
    }
  })
  let finished = 0
  const property = fc.property(statement, statement, (first, second) => {
    const result = attempt(
      `def f(def x) { x } def a = 1; def b = 'b'; def c = [2L]; ${first} ${second} [a, b, c]`,
    )
    expect(result ?? '').not.toMatch(/undefined|\[object/)
    if (result !== undefined) finished++
  })
  fc.assert(property, OPTIONS)
  expect(finished).toBeGreaterThan(OPTIONS.numRuns / 20)
})

/** Expressions for the classes of the library, with awkward values among them. */
const SAMPLES: Readonly<Record<string, readonly string[]>> = {
  int: ['0', '1', '-1', '12', '2147483647', '-2147483648'],
  long: ['0L', '3L', '-1L', 'Long.MAX_VALUE', 'Long.MIN_VALUE'],
  double: ['0.5', '-2.0', 'Double.NaN', '1 / 0.0'],
  boolean: ['true'],
  String: ["''", "'a'", "'12'", "'%s %d'", "'Europe/Oslo'", "'yyyy'", "'2024-01-01'", "'$1'"],
  Lambda: ['x -> x', 'x -> true', '(x, y) -> 1', '() -> null', 'x -> null', 'Objects::isNull'],
}

const OBJECTS =
  `null 1 2.5 1L 1f (byte)1 (short)1 (char)97 true 'ab' new~StringBuilder('a') new~StringBuffer() [] [2,1] ['a',null] [:] ['a':1] new~HashSet([1])
  new~TreeMap() new~TreeSet() new~LinkedList([1]) new~ArrayDeque() new~LinkedHashMap() new~LinkedHashSet() [1].iterator() ['a':1].entrySet().iterator().next()
  new~def[]{1,'a'} new~int[1] new~long[1] new~double[1] new~char[1] [1,2].stream() IntStream.range(0,2) LongStream.range(0,2) DoubleStream.empty()
  Optional.of(1) Optional.empty() OptionalInt.of(1) OptionalLong.empty() OptionalDouble.of(1) Collectors.toList() Comparator.naturalOrder()
  Locale.US new~Locale('?') new~Random(1) new~Date(Long.MAX_VALUE) new~SimpleDateFormat('yyyy') new~Exception() /a/ /a/.matcher('a') Normalizer.Form.NFD
  Instant.EPOCH Instant.EPOCH.atZone(ZoneId.of('Europe/Oslo')) Instant.EPOCH.atOffset(ZoneOffset.UTC) LocalDate.of(2024,2,29) LocalTime.NOON
  LocalDateTime.of(2024,1,1,0,0) ZoneOffset.UTC Duration.ofDays(1) Period.ofMonths(1) ChronoUnit.NANOS ChronoUnit.YEARS ChronoField.YEAR
  ChronoField.INSTANT_SECONDS DayOfWeek.MONDAY Month.MAY TextStyle.SHORT TemporalAdjusters.lastDayOfMonth() DateTimeFormatter.ISO_DATE_TIME`
    .split(/\s+/)
    .map((source) => source.replace('~', ' '))

test('every member of the library takes any arguments of its types', () => {
  const random = fc.sample(fc.nat(), { seed: OPTIONS.seed, numRuns: 997 })
  let drawn = 0
  const pick = (options: readonly string[]): string =>
    options[(random[drawn++ % random.length] ?? 0) % options.length] ?? 'null'
  const instances = new Map<string, readonly string[]>(Object.entries(SAMPLES))
  const instancesOf = (name: string): readonly string[] => {
    const found =
      instances.get(name) ?? OBJECTS.filter((source) => attempt(`(${source}) instanceof ${name}`) === 'true')
    instances.set(name, found)
    return found
  }
  const argument = (name: string): string =>
    pick(instancesOf(/Function|Predicate|Consumer|Supplier|Operator/.test(name) ? 'Lambda' : name))

  let finished = 0
  for (const [name, spec] of JAVA_PACKAGES.flatMap(([, classes]) => Object.entries(classes()))) {
    for (const kind of ['methods', 'statics'] as const) {
      for (const [key, { parameters }] of methodTable(spec[kind])) {
        const [member, arity] = key.split('/')
        for (let turn = 0; turn < Math.min(8, 1 + 4 * parameters.length); turn++) {
          const owner = kind === 'statics' ? name : `[${pick(name === 'Lambda' ? [] : instancesOf(name))}][0]`
          const args = arity === 'field' ? '' : `(${parameters.map(({ type }) => argument(type))})`
          const source = member === 'new' ? `new ${name}${args}` : `${owner}.${member}${args}`
          const result = attempt(source)
          expect(result ?? '', source).not.toMatch(/undefined|\[object/)
          if (result !== undefined) finished++
        }
      }
    }
  }
  expect(finished).toBeGreaterThan(2000)
})
