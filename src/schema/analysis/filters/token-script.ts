// The Painless script of a `condition` or `predicate_token_filter`, which sees one variable: `token`.
import { illegalArgument, SortliteError } from '../../../common/errors.js'
import { isObject, type JsonObject } from '../../../common/json.js'
import { constant } from '../../../painless/compiler/code.js'
import { compileProgram } from '../../../painless/compiler/program.js'
import type { Environment } from '../../../painless/compiler/scope.js'
import { JAVA_PACKAGES } from '../../../painless/java-packages.js'
import { unmetered } from '../../../painless/runtime/budget.js'
import { JavaException } from '../../../painless/runtime/exception.js'
import { startRun } from '../../../painless/runtime/host.js'
import { type Classes, Library, methodTable } from '../../../painless/runtime/library.js'
import { JavaObject } from '../../../painless/runtime/value.js'
import { parseProgram } from '../../../painless/syntax/parser.js'
import { lazy } from '../lazy.js'
import { readText, requiredText } from '../options.js'
import { createToken, type StreamToken } from '../token-stream.js'

class ScriptToken extends JavaObject {
  readonly className = 'Token'
  current = createToken('', 0, 0)

  override toString(): string {
    return this.current.term
  }
}

const tokenClasses = (): Classes => ({
  Token: {
    methods: {
      'CharSequence getTerm()': ({ current }: ScriptToken) => current.term,
      'int getPosition()': ({ current }: ScriptToken) => current.position,
      'int getPositionIncrement()': ({ current }: ScriptToken) => current.increment,
      'int getPositionLength()': ({ current }: ScriptToken) => current.positionLength,
      'int getStartOffset()': ({ current }: ScriptToken) => current.startOffset,
      'int getEndOffset()': ({ current }: ScriptToken) => current.endOffset,
      'String getType()': ({ current }: ScriptToken) => current.type,
      'boolean isKeyword()': ({ current }: ScriptToken) => current.keyword,
    },
  },
})

const library = lazy(
  () => new Library([...JAVA_PACKAGES, ['org.elasticsearch.analysis.common', tokenClasses]]),
)

/** A text must give the same tokens whenever it is analyzed, so chance and the clock stand still. */
const HOST = { random: () => 0, now: 0 }

export function readTokenScript(settings: JsonObject): (token: StreamToken) => boolean {
  const script = isObject(settings.script) ? settings.script : {}
  if (script.id !== undefined) throw illegalArgument('Cannot use stored scripts in a token filter')
  const source = requiredText(
    script,
    'source',
    'must specify either [source] for an inline script or [id] for a stored script',
  )
  const language = readText(script, 'lang') ?? 'painless'
  if (language !== 'painless') throw illegalArgument(`script_lang not supported [${language}]`)
  const variable = new ScriptToken()
  const environment: Environment = {
    library: library(),
    functions: methodTable(),
    variable: (name) => (name === 'token' ? constant('Token', variable) : undefined),
    specialize: () => undefined,
  }
  const run = reporting(source, 'compile', () =>
    unmetered(() => compileProgram(parseProgram(source), environment, 'boolean')),
  )
  return (token) => {
    variable.current = token
    startRun(HOST)
    return reporting(source, 'runtime', run) === true
  }
}

function reporting<T>(source: string, phase: 'compile' | 'runtime', work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof JavaException)) throw error
    const details = { script: source, lang: 'painless' }
    throw new SortliteError('script_exception', `${phase} error`, {
      details,
      cause: illegalArgument(error.message ?? error.className),
    })
  }
}
