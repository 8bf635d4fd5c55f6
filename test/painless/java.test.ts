// Each expected text is what OpenJDK 17 prints for the same expression, with `Pattern.compile` for a literal.
import { describe, expect, test } from 'vitest'
import results from './java-results.json' with { type: 'json' }
import { run } from './support.js'

describe.each(Object.entries(results))('%s as in Java', (_, expressions) => {
  test.each(Object.entries(expressions))('%s', (source, expected) => {
    expect(run(source)).toBe(expected)
  })
})
