import { illegalArgument } from '../../../common/errors.js'
import type { Code } from '../../../painless/compiler/code.js'
import type { Raw } from '../../../painless/runtime/value.js'
import type { Expression, Program, Type } from '../../../painless/syntax/tree.js'
import type { DocCursor, PerDocument } from '../../resolved/doc-cursor.js'
import type { CompiledScript } from './expressions.js'
import { type ScriptColumns, translate } from './statements.js'

/** Compiles a program for a cursor, and returns what runs it. `observe` is told the code of each expression. */
export type Compile = (
  program: Program,
  returns: Type,
  cursor: DocCursor,
  observe?: (node: Expression, code: Code) => void,
) => () => Raw

/** A fragment could see a `_source` that another has changed, or draw the wrong one of the random numbers. */
function needsWholeScript(): never {
  throw illegalArgument('this part of the script cannot run by itself')
}

/** A script that has compiled, by column. `checking` is a cursor on no document. */
export function scriptColumns(
  program: Program,
  returns: Type,
  compile: Compile,
  checking: DocCursor,
): ScriptColumns | undefined {
  const codes = new Map<Expression, Code>()
  compile(program, returns, checking, (node, code) => codes.set(node, code))
  const fragment: CompiledScript['fragment'] =
    (body, type): PerDocument<Raw> =>
    (cursor) =>
      compile({ ...program, body: { kind: 'block', at: 0, body } }, type, {
        values: (field) => cursor.values(field),
        score: () => cursor.score(),
        doc: () => cursor.doc(),
        source: needsWholeScript,
        random: needsWholeScript,
      })
  return translate(program, { codes, fragment, checking }, returns)
}
