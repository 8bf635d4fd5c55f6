// Painless that is nothing but arithmetic and branches.
import fc from 'fast-check'

const oneOf = (...values) => fc.constantFrom(...values)

export const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''))

const OF_ONE = ['abs', 'ceil', 'floor', 'round', 'sqrt', 'exp', 'log', 'log1p', 'sin'].map(
  (name) => `Math.${name}`,
)

/** Numbers and booleans, made from these reads of a document. */
export const expressions = (reads: string[]) =>
  fc.letrec((tie) => ({
    numbers: fc.oneof(
      { maxDepth: 3 },
      oneOf(...reads),
      oneOf(...reads, '0', '2', '-3L', '0.5', '0.0', '40', '2147483647'),
      joined('(', tie('numbers'), oneOf(' + ', ' - ', ' * ', ' / ', ' % '), tie('numbers'), ')'),
      joined('(', tie('numbers'), oneOf(' + ', ' - ', ' * ', ' / '), tie('numbers'), ')'),
      joined('(', tie('tests'), ' ? ', tie('numbers'), ' : ', tie('numbers'), ')'),
      joined(oneOf(...OF_ONE, '(int) ', '-'), '(', tie('numbers'), ')'),
      joined(oneOf('Math.pow(', 'Math.max(', 'Math.min('), tie('numbers'), ', ', tie('numbers'), ')'),
    ),
    tests: fc.oneof(
      { maxDepth: 2 },
      joined('(', oneOf(...reads), oneOf(' == ', ' != ', ' < ', ' >= '), tie('numbers'), ')'),
      joined('(', tie('tests'), oneOf(' && ', ' || ', ' && !', ' == '), tie('tests'), ')'),
    ),
  }))
