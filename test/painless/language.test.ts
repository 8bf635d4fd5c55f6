import { describe, expect, test } from 'vitest'
import { Decimal } from '../../src/common/json.js'
import { failure, run } from './support.js'

function gives(cases: [source: string, result: string][]): void {
  test.each(cases)('%s', (source, result) => expect(run(source)).toBe(result))
}

function fails(phase: 'compile' | 'runtime', cases: [source: string, reason: string][]): void {
  test.each(cases)('%s', (source, reason) => {
    expect(failure(source)).toMatch(new RegExp(`^${phase} error`))
    expect(failure(source)).toContain(reason)
  })
}

describe('statements', () => {
  gives([
    ['', 'null'],
    ['/* a */ 1 // b', '1'],
    ["'it\\'s' + \"\\\\\"", "it's\\"],
    ['int a = 1, b; a + b', '1'],
    ['if (1 > 2) return 1; else if (2 > 1) { 2 } else { 3 }', '2'],
    ['if (1 > 2) { return 1 }', 'null'],
    ['int s = 0; for (int i = 0; i < 9; i++) { if (i == 2) continue; if (i == 5) break; s += i } s', '8'],
    ['int i = 0; while (++i < 5); i', '5'],
    ['int i = 9; do { i++ } while (i < 5); i', '10'],
    ['int i = 0; while (true) { if (i++ > 2) return i }', '4'],
    ['def s = ""; for (x in [1, 2]) s += x; for (int x : new double[] {3.5}) s += x; s', '123'],
    ['def l = []; for (int i = 0; i < 2; i++) { int n; n++; l.add(n) } l', '[1, 1]'],
    [
      "try { return 1 / 0 } catch (NumberFormatException e) { 'no' } catch (RuntimeException e) { e.message }",
      '/ by zero',
    ],
    [
      "try { throw new IllegalStateException('x') } catch (Exception e) { e instanceof IllegalStateException }",
      'true',
    ],
    ["try { Double.parseDouble('x') } catch (NumberFormatException e) { -1 }", '-1'],
    ["try { doc['ghost'].value } catch (IllegalArgumentException e) { -1 }", '-1'],
  ])
})

describe('def', () => {
  gives([
    ['def x = 1; x = 2.5; x * 2', '5.0'],
    [
      "def x = 1; def l = []; for (int i = 0; i < 3; i++) { l.add(x + 1); x = i == 0 ? 1.5 : 'a' } l",
      '[2, 2.5, a1]',
    ],
    [
      'def a = 1, b = 1, c = 1, d = 1, e = 1; for (i in [1, 2, 3, 4, 5]) { a = b; b = c; c = d; d = e; e = 0.5 } a',
      '0.5',
    ],
    ['def x = 1; x += 2.5; x', '3'],
    ['def l = [1]; l[0] += 2.5; l[0]++; l', '[4]'],
    ['def x = 1 < 2 ? 1 : 2.0; x', '1'],
    ["'' + (1 < 2 ? 1 : 2.0)", '1.0'],
    [
      "def x = doc['n'].empty ? 0.5 : doc['n'].value; [x / 2, x / 2.0, x + 'a', (double) x]",
      '[3, 3.5, 7a, 7.0]',
    ],
    ['def x = 5; Double d = x; d', '5.0'],
    [
      'def x = 1; def y = 1L; [x == y, x.equals(y), [x].contains(y), [x: 1].containsKey(y)]',
      '[true, false, false, false]',
    ],
    ["def x = [1]; [x == [1], x === [1], x === x, x != null, 'a' == 'a']", '[true, false, true, true, true]'],
    [
      'def x = 2; [x instanceof Integer, x instanceof Number, x instanceof Long, null instanceof Object]',
      '[true, true, false, false]',
    ],
    ["def m = null; m?.a?.size() ?: 'none'", 'none'],
    ["def m = ['a': [1, 2]]; m?.a?.size() ?: 'none'", '2'],
    ['def x = "a"; 1 > 2 ? x.nothing() - x : 0', '0'],
    ['byte b = 127; b++; char c = (char) "a"; c += 1; [b, c, (String) c, -c]', '[-128, b, b, -98]'],
    ['[Math.max(1, 2), Math.abs(-3), Integer.max(1, 2)]', '[2.0, 3.0, 2]'],
  ])

  test('a parameter has the type of its JSON spelling', () => {
    const params = { int: 4, long: 2 ** 40, big: 2n ** 62n, double: new Decimal('4.0'), half: 0.5 }
    const source =
      '[6 / params.int, params.long * params.long, params.big + 1, 6 / params.double, params.half]'
    expect(run(source, params)).toBe('[1, 0, 4611686018427387905, 1.5, 0.5]')
  })

  test('every operator gives the same whether or not the types are known beforehand', () => {
    const values = [
      '(byte) -3',
      '(char) 97',
      '7',
      '-2147483648',
      '9007199254740993L',
      '0L',
      '2.5f',
      '-0.5',
      "'a'",
      'true',
    ]
    const outcome = (source: string): string => {
      try {
        return run(source)
      } catch {
        return failure(source).split(':', 2).join()
      }
    }
    for (const operator of '+ - * / % & | ^ << >> >>> < <= > >= == !='.split(' ')) {
      for (const [a, b] of values.flatMap((a) => values.map((b) => [a, b]))) {
        const known = outcome(`def a = ${a}; def b = ${b}; a ${operator} b`)
        expect(known, `${a} ${operator} ${b}`).toBe(outcome(`def l = [${a}, ${b}]; l[0] ${operator} l[1]`))
      }
    }
  })
})

describe('collections', () => {
  gives([
    [
      'def l = [1, 2, 3]; [l[-1], l.0, l.length, l.empty, l.indexOf(3), l.subList(1, 3)]',
      '[3, 1, 3, false, 2, [2, 3]]',
    ],
    ['List l = new ArrayList([3, 1]); l.add(0, 2); l.sort((a, b) -> b - a); l.remove(1); l', '[3, 1]'],
    [
      "def l = [3, 1, 2]; Collections.sort(l); Collections.reverse(l); [l, Collections.max(l), l.sum(), l.join('-')]",
      '[[3, 2, 1], 3, 6.0, 3-2-1]',
    ],
    [
      'def l = [1, 2, 3, 4]; def it = l.iterator(); while (it.hasNext()) { if (it.next() % 2 == 0) it.remove() } l',
      '[1, 3]',
    ],
    ['[1, 2, 3].findAll(x -> x > 1).collect(x -> x * 2).groupBy(x -> x > 4)', '{false=[4], true=[6]}'],
    [
      "Map m = [:]; m.a = 1; m['b'] = 2; m.a++; m.merge('b', 5, Integer::sum); m.computeIfAbsent('c', k -> []).add(0); m",
      '{a=2, b=7, c=[0]}',
    ],
    [
      "def s = ''; for (e in ['pear': 1, 'fig': 2, 'apple': 3].entrySet()) s += e.key + e.value; s",
      'apple3pear1fig2',
    ],
    [
      "def m = new LinkedHashMap(); m.z = 1; m.a = 2; m.keySet().removeIf(k -> k == 'a'); m.b = 3; m.values()",
      '[1, 3]',
    ],
    [
      "def m = new TreeMap(); m[10] = 'b'; m[1] = 'a'; [m, m.floorKey(9), m.higherKey(10)]",
      '[{1=a, 10=b}, 1, null]',
    ],
    ["['a': ['b': [5]]].getByPath('a.b.0')", '5'],
    ['Set s = new HashSet([2, 1, 2, [1]]); [s.add([1]), s.remove(2), s.size()]', '[false, true, 2]'],
    [
      'def q = new LinkedList(); q.push(1); q.add(2); [q.poll(), q.peekLast(), q.pop(), q.poll()]',
      '[1, 2, 2, null]',
    ],
    ['int[][] g = new int[2][3]; g[1][-1] = 5; g[1][2] *= 1.5; [g.length, g[0][0], g[1][2]]', '[2, 0, 7]'],
    ["String[] parts = 'a-b--c'.splitOnToken('-'); String.join('+', Arrays.asList(parts))", 'a+b++c'],
    ['int i = 0; def l = [1, 1]; l[i++] += 5; [i, l]', '[1, [6, 1]]'],
    ['java.util.List l = (List) [1]; java.lang.Math.sqrt(l.size())', '1.0'],
  ])
})

describe('functions and lambdas', () => {
  gives([
    ['int fib(int n) { n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(15)', '610'],
    [
      'boolean even(int n) { n == 0 || odd(n - 1) } boolean odd(int n) { n != 0 && even(n - 1) } even(9)',
      'false',
    ],
    ['void fill(List l) { l.add(1); return; } def l = []; fill(l); l', '[1]'],
    ['def twice(Function f, def x) { f.apply(f.apply(x)) } int by = 3; twice(x -> x * by, 2)', '18'],
    ['int order(def a, def b) { b - a } def l = [1, 2]; l.sort(this::order); l', '[2, 1]'],
    [
      'def keep(Supplier s) { s } def l = []; for (int i = 0; i < 2; i++) l.add(keep(() -> i)); l.collect(s -> s.get())',
      '[0, 1]',
    ],
    ['int n = 10; [1, 2].collect(a -> [3].collect((int b) -> { return a * b + n }))', '[[13], [16]]'],
    [
      'def seen = [1]; [1, 2].stream().filter(seen::contains).collect(Collectors.toCollection(ArrayList::new))',
      '[1]',
    ],
    ["[1, 2].stream().mapToLong(x -> x * doc['n'].value).sum()", '21'],
    [
      "['ab' =~ /b/, 'ab' ==~ /b/, 'a1'.replaceAll(/\\d/, m -> m.group() + '$'), 6 / 3 / 2]",
      '[true, false, a1$, 1]',
    ],
    [
      '[Math.random(), new Date().getTime() == System.currentTimeMillis(), new Date().toInstant()]',
      '[0.25, true, 2024-06-01T00:00:00Z]',
    ],
  ])
})

describe('compile errors', () => {
  fails('compile', [
    ['1 +* 2', "invalid sequence of tokens near ['*']."],
    ['int a = 1 a', "unexpected token ['a'] was expecting one of [{<EOF>, ';'}]."],
    ["'a\\n'", 'unexpected character'],
    ['2147483648', 'Invalid int constant [2147483648].'],
    ['factor * 2', 'cannot resolve symbol [factor]'],
    ['Thing t = null; t', 'cannot resolve type [Thing]'],
    ['int x = 1.5; x', 'Cannot cast from [double] to [int].'],
    ['int x = Math.max(1, 2); x', 'Cannot cast from [double] to [int].'],
    ['if (1) return 2', 'Cannot cast from [int] to [boolean].'],
    ["'a' - 1", 'Cannot apply [-] operation to types [java.lang.String] and [int].'],
    ["'a'.split(',')", 'member method [java.lang.String, split/1] not found'],
    ['Instant.now()', 'static method [java.time.Instant, now/0] not found'],
    ['int a; int a; a', 'variable [a] is already defined'],
    ['1 + 1; 2', 'not a statement'],
    ['return 1; return 2', 'Unreachable statement.'],
    ['break', 'Break statement outside of a loop.'],
    ['int n = 0; [1].forEach(x -> n += x)', 'Variable [n] is read-only.'],
    ['def f() { params } f()', 'cannot resolve symbol [params]'],
    ['int f(int x) { if (x > 0) return 1 } f(1)', 'not all paths provide a return value'],
    ["'a' =~ /(a/", 'Unclosed group'],
    ["'a' =~ /a/c", 'sortlite does not support the flag [c]'],
  ])
})

describe('runtime errors', () => {
  fails('runtime', [
    ['1 / 0', 'arithmetic_exception: / by zero'],
    ["int x = doc['n'].value; x", 'class_cast_exception: cannot implicitly cast def [long] to int'],
    ["doc['n'].value.nothing()", 'dynamic method [java.lang.Long, nothing/0] not found'],
    ["doc['n'].values", 'dynamic getter'],
    ['params.absent.x', 'null_pointer_exception: cannot access method/field [x] from a null def reference'],
    ['params.absent + 1', 'null_pointer_exception'],
    ["'a'.contains(params.absent)", 'null_pointer_exception'],
    ['[1][1]', 'index_out_of_bounds_exception: Index 1 out of bounds for length 1'],
    ["'abc'.substring(2, 1)", 'string_index_out_of_bounds_exception'],
    ["Integer.parseInt('2147483648')", 'number_format_exception: For input string: "2147483648"'],
    ['def l = [1, 2L]; Collections.sort(l)', 'class_cast_exception'],
    ['def l = [1, 2]; for (x in l) l.add(x)', 'concurrent_modification_exception'],
    ['[].stream().findFirst().get()', 'no_such_element_exception: No value present'],
    ['LocalDate.of(2023, 2, 29)', 'date_time_exception'],
    ["ZonedDateTime.parse('2024-01-01')", 'date_time_parse_exception'],
    [
      'Instant.EPOCH.plus(1, ChronoUnit.MONTHS)',
      'unsupported_temporal_type_exception: Unsupported unit: Months',
    ],
    ["ZoneId.of('Mars/Olympus')", 'zone_rules_exception'],
  ])
})

describe('classes that are left out', () => {
  fails('compile', [
    ["new BigDecimal('1')", 'BigDecimal'],
    ["new BigInteger('1')", 'BigInteger'],
    ['Calendar.getInstance()', 'Calendar'],
    ['YearMonth.of(2030, 1)', 'YearMonth'],
  ])
})
