import type { Method } from '../runtime/library.js'
import type { Program, Type } from '../syntax/tree.js'
import type { Run } from './code.js'
import { expressionCompiler, type Observer } from './expressions.js'
import { compileFunctions } from './routines.js'
import { type Environment, Frame, LexicalScope } from './scope.js'
import { compileBody } from './statements.js'

const GUESSING_PASSES = 4

/**
 * Checks a program and turns it into closures. Call `startRun` before each run of the result.
 *
 * A `def` variable is presumed to keep the type of its first value, so that it needs no box; failing that,
 * to stay a number. A pass that finds otherwise is repeated with that knowledge.
 */
export function compileProgram(
  program: Program,
  environment: Environment,
  returns: Type,
  observe?: Observer,
): Run {
  const [mixed, nonNumeric] = [new Set<number>(), new Set<number>()]
  for (let pass = 0; ; pass++) {
    const wrongGuesses = mixed.size + nonNumeric.size
    const functions = new Map<string, Method>()
    const guessesTypes = pass < GUESSING_PASSES
    const unit = {
      environment,
      program,
      functions,
      mixed,
      nonNumeric,
      guessesTypes,
      compile: expressionCompiler(observe),
    }
    compileFunctions(unit, functions)
    const { run } = compileBody(program.body, new LexicalScope(unit, new Frame(returns, true)))
    if (mixed.size + nonNumeric.size === wrongGuesses) return run
  }
}
