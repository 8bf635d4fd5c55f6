import { describe, expect, test } from 'vitest'
import { fieldScript, numberScript, stringScript } from '../../src/dsl/scripts/prepare.js'
import { CONTEXT, CURSOR, failure, run, thrownBy } from './support.js'

describe('a script reaches only the listed members', () => {
  const receivers = [
    "'a'",
    '[1]',
    'new int[1]',
    "doc['n']",
    "field('n')",
    'Instant.EPOCH',
    '/a/',
    'Comparator.naturalOrder()',
  ]
  const members = ['constructor', '__proto__', 'prototype', 'className', 'cursor', 'elements', 'class']

  test.each(receivers)('%s hides its JavaScript side', (receiver) => {
    for (const member of members) {
      expect(failure(`def x = [${receiver}][0]; x.${member}`)).toContain('dynamic getter')
      expect(failure(`def x = [${receiver}][0]; x.${member}()`)).toContain('dynamic method')
      expect(failure(`def x = [${receiver}][0]; x.${member} = 1`)).toContain('dynamic setter')
    }
  })

  test.each([
    'process',
    'globalThis',
    'constructor',
    'toString()',
    "eval('1')",
    'System.exit(0)',
    'new Function()',
    'Object.constructor',
  ])('%s does not compile', (source) => expect(failure(source)).toMatch(/^compile error/))

  test("JavaScript's special names are ordinary keys", () => {
    expect(
      run("def m = [:]; m.__proto__ = 1; [m, m.constructor, params.constructor, params['__proto__']]"),
    ).toBe('[{__proto__=1}, null, null, null]')
  })

  test.each([
    'params.x = 1',
    'params.list.add(1)',
    'params.map.clear()',
    "doc['n'].add(1)",
    'for (e in params.map.entrySet()) e.value = 2',
  ])('%s cannot pass anything to the next document', (source) =>
    expect(failure(source, { list: [1], map: { a: 1 } })).toContain('unsupported_operation_exception'),
  )

  test("catch lets through an error that is not the script's", () => {
    const signal = new Error('restart')
    const source = (): never => {
      throw signal
    }
    const script = {
      code: { source: 'try { return params._source.n } catch (Exception e) { return 0 }' },
      params: {},
      bareParams: false,
    }
    expect(numberScript(script, CONTEXT)({ ...CURSOR, source })).toThrow(signal)
  })
})

describe('limits', () => {
  test('source size', () => {
    expect(run(`1${' '.repeat(65_534)}`)).toBe('1')
    expect(thrownBy(() => run(`1${' '.repeat(65_535)}`)).reason).toContain('script size in bytes [65535]')
  })

  test.each([
    ['parentheses', `${'('.repeat(9000)}1${')'.repeat(9000)}`],
    ['lists', '['.repeat(9000)],
    ['signs', `${'!'.repeat(9000)}true`],
    ['a sum', `1${'+1'.repeat(9000)}`],
    ['calls', `'a'${'.trim()'.repeat(9000)}`],
    ['conditions', `${'if(true)'.repeat(8000)}1`],
    ['lambdas', `${'f(()->'.repeat(9000)}1`],
  ])('nesting of %s', (_, source) => {
    expect(failure(source)).toContain('nested deeper than the limit of [500]')
  })

  test('a long chain of else-if is within them', () => {
    const branches = Array.from({ length: 400 }, (_, at) => `if (params.x == ${at}) { return ${at} }`)
    expect(run(branches.join(' else '), { x: 399 })).toBe('399')
  })

  test.each([
    ['while (true) {}', 'executed in a loop'],
    ['try { for (;;) {} } catch (Exception e) { 1 }', 'executed in a loop'],
    ['int f(int n) { f(n + 1) } f(0)', 'calls are nested deeper than the limit of [200]'],
    [`int f(int n) { n == 0 ? 0 : f(n - 1) + f(n - 1)${' + 0'.repeat(50)} } f(60)`, 'steps'],
    ['LongStream.range(0, Long.MAX_VALUE).count()', 'steps'],
    ['def l = [1]; for (int i = 0; i < 60; i++) l = [l, l]; l.hashCode()', 'steps'],
    [`'${'a'.repeat(50)}' =~ /(a+)+b/`, 'steps'],
    ["String s = 'ab'; while (true) s += s", 'allocated'],
    ['def l = [1]; while (true) l.addAll(l)', 'allocated'],
    ['def l = [1]; for (int i = 0; i < 60; i++) l = [l, l]; l.toString()', 'allocated'],
    ['new int[2000000000]', 'allocated'],
    ['Collections.nCopies(2000000000, 1)', 'allocated'],
    ["String.format('%999999999d', new def[] {1})", 'allocated'],
    ['new StringBuilder().setLength(2000000000)', 'allocated'],
    ['def l = []; l.add(l); l.hashCode()', 'nested too deeply'],
  ])('%s', (source, reason) => {
    const outcome = failure(source)
    expect(outcome).toMatch(/^runtime error: painless_error/)
    expect(outcome).toContain(reason)
  })

  test('what a search keeps of the results', () => {
    const source = "String s = 'a'; for (int i = 0; i < 22; i++) s += s; s"
    const script = { code: { source }, params: {}, bareParams: false }
    expect(thrownBy(stringScript(script, CONTEXT)(CURSOR)).message).toContain('limit of [32768] characters')
    const next = fieldScript(script, CONTEXT)(CURSOR)
    expect(thrownBy(() => Array.from({ length: 100 }, next)).message).toContain('bytes for one page')
  })

  test('each document has a budget of its own', () => {
    const script = { code: { source: 'int n = 0; while (n < 600000) n++; n' }, params: {}, bareParams: false }
    const next = numberScript(script, CONTEXT)(CURSOR)
    expect([next(), next()]).toEqual([600_000, 600_000])
  })
})
