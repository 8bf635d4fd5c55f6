import { type ParsedUrlQueryInput, stringify } from 'node:querystring'
import { toJson } from '../../api/input.js'
import { fromJson } from '../../api/output.js'
import { unsupported } from '../../common/errors.js'
import { RawJson } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'

interface SerializerOptions {
  readonly enablePrototypePoisoningProtection?: boolean | string
}

/** The official client's serializer, except that no integer is rounded and a `bigint` may be sent. */
class LosslessSerializer {
  readonly #keepsBigint: boolean

  constructor(keepsBigint: boolean, options: SerializerOptions = {}) {
    if (options.enablePrototypePoisoningProtection) {
      throw unsupported("the client's prototype poisoning protection, unless [integers] is [rounded]")
    }
    this.#keepsBigint = keepsBigint
  }

  serialize(value: unknown): string {
    try {
      // Where this works it is what the client sends to a cluster, quirks such as `null` for `NaN` included.
      return JSON.stringify(value)
    } catch {
      return stringifyJson(toJson(value))
    }
  }

  deserialize(text: string): unknown {
    return fromJson(new RawJson(text), this.#keepsBigint)
  }

  ndserialize(lines: readonly unknown[]): string {
    return lines.map((line) => `${typeof line === 'string' ? line : this.serialize(line)}\n`).join('')
  }

  qserialize(query?: ParsedUrlQueryInput | string): string {
    if (typeof query === 'string') return query
    const given = Object.entries(query ?? {}).filter(([, value]) => value !== undefined)
    const flat = given.map(([name, value]) => [name, Array.isArray(value) ? value.join(',') : value])
    return stringify(Object.fromEntries(flat))
  }
}

/** A class for the client's `Serializer` option. */
export function losslessSerializer(keepsBigint: boolean): new () => LosslessSerializer {
  return class extends LosslessSerializer {
    constructor(options?: SerializerOptions) {
      super(keepsBigint, options)
    }
  }
}
